import { LocalEngine } from '../../lib/engine/local/local-engine';
import { freshContents, useLoadedShop } from '../support/loaded-shop';
import { order } from '../support/shop';

const ATHENA_LIMIT = 262_144;

const lake = useLoadedShop();
afterEach(() => jest.restoreAllMocks());

/** Runs the shop, and gives the size of the longest statement that the engine was asked. */
async function longestStatement() {
  const query = jest.spyOn(LocalEngine.prototype, 'query');
  expect((await lake().run('shop')).status).toBe('succeeded');
  return Math.max(...query.mock.calls.map(([sql]) => Buffer.byteLength(sql)));
}

test("a change to 1,900 units stays within Athena's limit on a statement", async () => {
  const day = (index: number) => new Date(Date.UTC(2010, 0, 1 + index)).toISOString().slice(0, 10);
  await lake().land({ 'orders_2.csv': Array.from({ length: 1900 }, (_, index) => order(100 + index, day(index))) });
  expect(await longestStatement()).toBeLessThan(ATHENA_LIMIT);
  expect(await lake().contents('shop')).toEqual(await freshContents(lake()));
});
