import { cpSync, rmSync } from 'node:fs';
import { LocalEngine } from '../../lib/engine/local/local-engine';
import { FolderStore } from '../../lib/store/folder-store';
import { freshContents, useLoadedShop } from '../support/loaded-shop';
import { line, order } from '../support/shop';

const lake = useLoadedShop();
afterEach(() => jest.restoreAllMocks());

/** Makes every commit and every write of a table's state fail from the nth on. True if the nth was reached. */
function failFrom(nth: number) {
  let writes = 0;
  const unlessDead = <Result>(write: () => Promise<Result>) =>
    ++writes >= nth ? Promise.reject(new Error('power cut')) : write();
  const { publish } = LocalEngine.prototype;
  const { write } = FolderStore.prototype;
  jest.spyOn(LocalEngine.prototype, 'publish').mockImplementation(function (this: LocalEngine, merge) {
    return unlessDead(() => publish.call(this, merge));
  });
  jest.spyOn(FolderStore.prototype, 'write').mockImplementation(function (this: FolderStore, key, text) {
    return key.includes('/tables/') ? unlessDead(() => write.call(this, key, text)) : write.call(this, key, text);
  });
  return () => writes >= nth;
}

test.each([
  [
    'a source with held rows',
    {
      'clicks.csv': [
        { page: 'cart', seconds: 2 },
        { page: 'help', seconds: -1 },
      ],
    },
    'pages',
  ],
  [
    'a chain of tables',
    { 'lines_b.jsonl': [line(3, 2, 4), line(3, 3, 0)], 'orders_2.csv': [order(2, '2024-02-05')] },
    'daily',
  ],
])('a run of %s that stops at any write is finished by the next', async (_, files, table) => {
  await lake().land(files);
  const expected = await freshContents(lake());
  const saved = `${lake().lake}-saved`;
  cpSync(lake().lake, saved, { recursive: true });

  let nth = 1;
  for (; ; nth++) {
    const wasCut = failFrom(nth);
    const { status } = await lake().run('shop', { select: [table] });
    jest.restoreAllMocks();
    if (!wasCut()) break;
    expect(status).toBe('failed');

    expect((await lake().run('shop')).status).toBe('succeeded');
    expect(await lake().contents('shop')).toEqual(expected);
    expect(await lake().query('select count(*) as held from ops.quarantine')).toEqual([{ held: 2 }]);
    rmSync(lake().lake, { recursive: true });
    cpSync(saved, lake().lake, { recursive: true });
  }
  expect(nth).toBeGreaterThan(6);
});
