import { load, shop, source } from './fixture';

describe('column_order', () => {
  const columns = { order_id: 'integer', customer: 'varchar', amount: 'double' };
  const settings = 'key: [order_id]\ncolumn_order: [[order_id, customer], [order_id, amount, customer]]';

  it('names the columns of a file with no header, by its width', async () => {
    const { rowsOf, fileOf } = await load(
      {
        'orders_narrow.csv': '1,"Ann"\n2,Bo\n',
        'orders_wide.csv': '3,\\N,Customer\n',
        'orders_headed.csv': 'Customer,orderId\nCy,4\n',
        'orders_foreign.csv': 'id,label\n5,Di\n',
        'orders_wider.csv': '6,1.5,Ed,x\n',
      },
      source(columns, settings),
    );
    expect(rowsOf('orders_narrow.csv')).toEqual([
      { order_id: 1, customer: 'Ann', amount: null },
      { order_id: 2, customer: 'Bo', amount: null },
    ]);
    expect(rowsOf('orders_wide.csv')).toEqual([{ order_id: 3, customer: 'Customer', amount: null }]);
    expect(rowsOf('orders_headed.csv')).toEqual([{ order_id: 4, customer: 'Cy', amount: null }]);
    expect(fileOf('orders_foreign.csv')?.status).toBe('rejected');
    expect(fileOf('orders_wider.csv')?.status).toBe('rejected');
  });
});

describe('defaults', () => {
  const columns = { order_id: 'integer', origin: 'varchar', year: 'integer', loaded_at: 'timestamp' };
  const settings = String.raw`key: [order_id]
defaults:
  origin: '{{ origin }}'
  loaded_at: _ingested_at
  year: coalesce(try_cast(regexp_extract(_source_file, '\d{4}') as integer), order_id / 2) -- a comment`;

  it('fill what neither the row nor a folder gives', async () => {
    const { lake } = await load(
      {
        'orders_2021.json': [{ order_id: 1 }, { order_id: 2, year: 1999, origin: 'web' }],
        'year=2005/orders_2021.json': [{ order_id: 3 }],
        'orders.json': [{ order_id: 9 }],
      },
      source(columns, settings),
    );
    const sql = 'select origin, year, loaded_at = _ingested_at as is_stamped from shop_bronze.orders order by order_id';
    expect(await lake.query(sql)).toEqual([
      { origin: 'till', year: 2021, is_stamped: true },
      { origin: 'web', year: 1999, is_stamped: true },
      { origin: 'till', year: 2005, is_stamped: true },
      { origin: 'till', year: 4, is_stamped: true },
    ]);
  });

  it('that are stamps stay on the rows that a rewritten file repeats', async () => {
    const rows = [
      { order_id: 1, year: 2020 },
      { order_id: 2, year: 2020 },
    ];
    const { lake } = await load({ 'orders.json': rows }, source(columns, `${settings}\nstamps: [origin, loaded_at]`));
    await lake.land({ 'orders.json': [rows[0] ?? {}, { order_id: 2, year: 2021 }, { order_id: 3 }] });
    const { tables } = await lake.run('shop', { parameters: { origin: 'web' } });
    expect(tables[0]).toMatchObject({ inserted: 1, updated: 1 });
    expect(
      await lake.query('select origin, loaded_at = _ingested_at as is_new from shop_bronze.orders order by order_id'),
    ).toEqual([
      { origin: 'till', is_new: false },
      { origin: 'web', is_new: true },
      { origin: 'web', is_new: true },
    ]);
  });

  it('relabel no history when a parameter or the source changes', async () => {
    const { lake } = await load({ 'orders_a.json': [{ order_id: 1, note: 'kept' }] }, source(columns, settings));
    const snapshots = lake.snapshots();
    await lake.run('shop', { parameters: { origin: "O'Neil" } });
    expect(lake.snapshots()).toEqual(snapshots);

    await lake.land({ 'orders_b.json': [{ order_id: 2 }] });
    await lake.run('shop', { parameters: { origin: "O'Neil" } });
    const stamps = 'select origin, loaded_at, _run_id from shop_bronze.orders order by order_id';
    const before = await lake.query(stamps);
    expect(before.map(({ origin }) => origin)).toEqual(['till', "O'Neil"]);

    lake.author({ 'shop/bronze/orders.yml': source({ ...columns, note: 'varchar' }, settings) });
    expect((await lake.run('shop', { parameters: { origin: 'later' } })).status).toBe('succeeded');
    expect(await lake.query(stamps)).toEqual(before);
    expect(await lake.query('select note from shop_bronze.orders where order_id = 1')).toEqual([{ note: 'kept' }]);
  });
});

it('reaches into nested objects by an alias, and rescues what is left of them', async () => {
  const { rowsOf } = await load(
    {
      'orders.jsonl': [
        { order_id: 1, name: { ForeName: 'Ann', home: { town: 'Ayr' } } },
        { order_id: 2, name: { forename: 'Bo', title: 'Dr', home: { town: 'Ely', floor: 3 } } },
        { order_id: 3, name: 'Cy' },
      ],
      'orders.csv': 'order_id,name.forename\n4,Di\n',
    },
    source(
      { order_id: 'integer', forename: 'varchar', town: 'varchar' },
      'aliases: { forename: [name.forename], town: [name.home.town] }',
    ),
  );
  expect([...rowsOf('orders.jsonl'), ...rowsOf('orders.csv')]).toEqual([
    { order_id: 1, forename: 'Ann', town: 'Ayr' },
    { order_id: 2, forename: 'Bo', town: 'Ely', rescued: { name: '{"title":"Dr"}', 'name.home': '{"floor":"3"}' } },
    { order_id: 3, forename: null, town: null, rescued: { name: 'Cy' } },
    { order_id: 4, forename: 'Di', town: null },
  ]);
});

it('reads the words for null as null, and keeps names that resemble them', async () => {
  const [nulls, names] = [
    ['', '\\N', '\\\\N', 'NULL', 'NaN'],
    ['NAN', 'Null', 'None', 'NA'],
  ];
  const rows = [...nulls, ...names].map((word, order_id) => ({ order_id, customer: word, amount: word }));
  const { rowsOf } = await load({ 'orders.csv': rows, 'orders.json': rows });
  const expected = [...nulls.map(() => null), ...names].map((customer, order_id) => ({
    ...{ order_id, customer },
    ...{ amount: null, is_paid: null, placed_at: null },
  }));
  expect(rowsOf('orders.csv')).toEqual(expected);
  expect(rowsOf('orders.json')).toEqual(expected);
});

it.each([
  ['column_order: [order_id, amonut]', /Unknown column amonut\. Did you mean amount\?/],
  ['column_order: [[order_id], [amount]]', /Two orders have the same length/],
  ['defaults: { total: 1 }', /Unknown column total/],
  ['defaults: { amount: price * 2 }', /orders\.yml:2.*price/s],
  ['defaults: { amount: sum(order_id) }', /aggregate/],
  ['defaults: { amount: (select 1 from shop_bronze.orders) }', /reads only its own row/],
  ["defaults: { amount: '{{ rate }}' }", /Unknown parameter rate/],
])('refuses %s', async (settings, message) => {
  const lake = await shop({ orders: source({ order_id: 'integer', amount: 'double' }, settings) });
  await expect(lake.run('shop')).rejects.toThrow(message);
});
