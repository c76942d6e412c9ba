import { rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { outcomeOf, type TestLake, writeFiles } from '../support/lake';
import { load, ORDERS, parquet, shop, source } from './fixture';

const KEYLESS = source(ORDERS, '');
const orders = (...ids: number[]) => ids.map((order_id) => ({ order_id }));

/** Each row as `file:row=order`. */
async function bronze(lake: TestLake) {
  const rows = await lake.query('select _source_file, _source_row, order_id from shop_bronze.orders order by 1, 2');
  return rows.map((row) => `${row._source_file as string}:${row._source_row as number}=${row.order_id as number}`);
}

it('matches files to sources by the words of their paths', async () => {
  const lake = await shop({
    orders: source(ORDERS, 'also_named: [sales]'),
    order_lines: source(ORDERS, ''),
    refund: source(ORDERS, ''),
  });
  const expected = {
    'ORDERS 2024 (1).csv': 'orders',
    'daily-sales.csv': 'orders',
    'orders/2024/part-1.csv': 'orders',
    'orders/OrderLines.csv': 'order_lines',
    'sales_order_lines.csv': 'order_lines',
    'orders/refund/part-1.csv': 'refund',
    'borders.csv': null,
    'kind=orders/data.csv': null,
    'refund_orders.csv': null,
  };
  await lake.land(Object.fromEntries(Object.keys(expected).map((path, index) => [path, orders(index)])));
  const outcome = await lake.run('shop');
  const files = await lake.query('select source_file, source from ops.files');
  expect(Object.fromEntries(files.map((file) => [file.source_file, file.source]))).toEqual(expected);
  expect(outcome.status).toBe('succeeded');
  expect(outcome.unmatchedFiles.at(-1)?.reason).toMatch(/could mean orders or refund/);
});

it('fills columns from key=value folders, where the row gives no value', async () => {
  const path = 'Order_ID=7/customer=O%27Neil%20Ltd/other=1/orders.json';
  const { rowsOf } = await load({ [path]: [{ amount: 1 }, { amount: 2, order_id: 8, customer: 'Bo' }] });
  expect(rowsOf(path)).toMatchObject([
    { order_id: 7, customer: "O'Neil Ltd" },
    { order_id: 8, customer: 'Bo' },
  ]);
});

it('records where each row came from, and counts that reconcile', async () => {
  const checks = 'checks: { positive: { column: order_id, above: 0, action: quarantine } }';
  const lake = await shop({ orders: source(ORDERS, checks) });
  await lake.land({
    'a/orders.csv': 'order_id,amount\n1,x\n-2,1\n\n3,1\n',
    'b/orders.csv': 'order_id,amount\n4,1\n',
    'orders.json': orders(-5, 6),
    'orders.parquet': await parquet('select range + 7 as order_id from range(2)'),
  });
  utimesSync(join(lake.landing, 'orders.json'), new Date(), new Date('2024-03-02T15:00:00Z'));
  const { runId, startedAt } = await lake.run('shop');

  expect(await bronze(lake)).toEqual([
    ...['a/orders.csv:1=1', 'a/orders.csv:3=3', 'b/orders.csv:1=4'],
    ...['orders.json:2=6', 'orders.parquet:1=7', 'orders.parquet:2=8'],
  ]);
  expect(
    await lake.query('select _source_modified_at, _ingested_at, _run_id from shop_bronze.orders where order_id = 6'),
  ).toEqual([
    {
      _source_modified_at: '2024-03-02 15:00:00.000',
      _ingested_at: startedAt.replace('T', ' ').replace('Z', ''),
      _run_id: runId,
    },
  ]);
  const counts = await lake.query(
    'select rows_read, rows_loaded, rows_quarantined, rows_rescued from ops.files order by source_file',
  );
  expect(counts.map((file) => Object.values(file))).toEqual([
    [3, 2, 1, 1],
    [1, 1, 0, 0],
    [2, 1, 1, 0],
    [2, 2, 0, 0],
  ]);
  expect(await lake.query('select source_file from ops.quarantine order by 1')).toEqual([
    { source_file: 'a/orders.csv' },
    { source_file: 'orders.json' },
  ]);
});

it('replaces the rows of a rewritten file, and keeps those of one that is touched, broken or deleted', async () => {
  const { lake } = await load({
    'orders_a.json': orders(1, 2),
    'orders_b.json': orders(3),
    'orders_c.json': orders(4),
  });
  const snapshots = lake.snapshots();
  await lake.land({ 'orders_a.json': orders(1, 2), 'orders_b.json': '[{' });
  rmSync(join(lake.landing, 'orders_c.json'));
  expect((await lake.run('shop')).status).toBe('failed');
  expect(lake.snapshots()).toEqual(snapshots);

  await lake.land({ 'orders_a.json': orders(5), 'orders_b.json': '' });
  await lake.run('shop');
  expect(await bronze(lake)).toEqual(['orders_a.json:1=5', 'orders_c.json:1=4']);
});

describe('in a source with no key', () => {
  it("skips a copy until the original's rows are replaced", async () => {
    const { lake, outcome } = await load({ 'orders_a.json': orders(1, 1), 'orders_b.json': orders(1, 1) }, KEYLESS);
    expect(outcomeOf(outcome, 'orders').files.duplicates).toEqual([
      { file: 'orders_b.json', reason: 'It is a copy of orders_a.json, byte for byte.' },
    ]);
    const once = ['orders_a.json:1=1', 'orders_a.json:2=1'];
    expect(await bronze(lake)).toEqual(once);

    await lake.land({ 'orders_a.json': '[{"order_id" 2}]' });
    await lake.run('shop');
    expect((await lake.run('shop')).status).toBe('succeeded');
    expect(await bronze(lake)).toEqual(once);

    await lake.land({ 'orders_a.json': orders(2) });
    await lake.run('shop');
    expect(await bronze(lake)).toEqual(['orders_a.json:1=2', 'orders_b.json:1=1', 'orders_b.json:2=1']);
  });

  it('does not double a renamed file, even when the source changes', async () => {
    const { lake } = await load({ 'orders_b.json': orders(1) }, KEYLESS);
    rmSync(join(lake.landing, 'orders_b.json'));
    await lake.land({ 'orders_a.json': orders(1) });
    await lake.run('shop');
    lake.author({ 'shop/bronze/orders.yml': source({ ...ORDERS, note: 'varchar' }, '') });
    expect((await lake.run('shop')).status).toBe('succeeded');
    expect(await bronze(lake)).toEqual(['orders_b.json:1=1']);
  });

  it('rejects the copy of a broken file along with it', async () => {
    const { fileOf } = await load(
      { 'orders_a.json': '[{"order_id" 2}]', 'orders_b.json': '[{"order_id" 2}]' },
      KEYLESS,
    );
    expect([fileOf('orders_a.json')?.status, fileOf('orders_b.json')?.status]).toEqual(['rejected', 'rejected']);
  });
});

it('tells a second landing folder that reuses names from a moved one', async () => {
  const { lake } = await load({ 'orders.json': orders(1) });
  const runFrom = (name: string, ids: number[]) => {
    writeFiles(join(lake.folder, name), { 'orders.json': orders(...ids) });
    return lake.run('shop', { landing: join(lake.folder, name) });
  };
  await runFrom('moved', [1]);
  await runFrom('tuesday', [2]);
  expect(await bronze(lake)).toEqual(['orders.json:1=1', 'tuesday/orders.json:1=2']);
  await runFrom('tuesday', [3]);
  expect(await bronze(lake)).toEqual(['orders.json:1=1', 'tuesday/orders.json:1=3']);
});
