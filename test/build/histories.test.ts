import fc from 'fast-check';
import { TestLake } from '../support/lake';
import { line, order, SHOP } from '../support/shop';

// Few ids, days and file names, so that rows collide: corrections, moves between units, withdrawals and orphans.
const id = fc.integer({ min: 1, max: 4 });
const orders = fc.array(
  fc.tuple(id, fc.constantFrom('2024-01-01', '2024-01-02', '2024-02-01', null), fc.constantFrom('north', null)),
  { maxLength: 4 },
);
const lines = fc.array(fc.tuple(id, fc.constantFrom(1, 2, null), fc.constantFrom(-1, 5, 9, 200, null)), {
  maxLength: 5,
});
const file = fc.oneof(
  fc.tuple(
    fc.constantFrom('orders_a.json', 'orders_b.json'),
    orders.map((rows) => rows.map((row) => order(...row))),
  ),
  fc.tuple(
    fc.constantFrom('lines_a.json', 'lines_b.json'),
    lines.map((rows) => rows.map((row) => line(...row))),
  ),
);
const history = fc.array(fc.array(file, { minLength: 1, maxLength: 2 }), { minLength: 5, maxLength: 7 });

test('after any history of files, a full refresh finds nothing to change', async () => {
  const property = fc.asyncProperty(history, async (arrivals) => {
    const lake = await TestLake.create(SHOP);
    try {
      for (const files of arrivals) {
        await lake.land(Object.fromEntries(files));
        const incremental = await lake.run('shop');
        const snapshots = lake.snapshots();
        const refreshed = await lake.run('shop', { fullRefresh: true });
        expect(incremental.status).toBe('succeeded');
        expect(lake.snapshots()).toEqual(snapshots);
        expect(incremental.tables.map(({ rows, checks }) => [rows, checks])).toEqual(
          refreshed.tables.map(({ rows, checks }) => [rows, checks]),
        );
      }
    } finally {
      lake.dispose();
    }
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.PODIUM_HISTORIES ?? 4), endOnFailure: true });
}, 3_600_000);
