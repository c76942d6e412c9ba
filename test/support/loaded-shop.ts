import { TestLake } from './lake';
import { FIRST_FILES, SHOP } from './shop';

/** Gives each test a lake of its own, in which the shop's first files are loaded. */
export function useLoadedShop() {
  let lake: TestLake;
  beforeEach(async () => {
    lake = await TestLake.create(SHOP);
    await lake.land(FIRST_FILES);
    expect((await lake.run('shop')).status).toBe('succeeded');
  });
  afterEach(() => lake.dispose());
  return () => lake;
}

/** The tables that a new lake gets from the files now in the landing folder. */
export async function freshContents({ landing, project }: TestLake, pipeline = 'shop') {
  const fresh = await TestLake.create();
  try {
    fresh.project = project;
    await fresh.run(pipeline, { landing });
    return await fresh.contents(pipeline);
  } finally {
    fresh.dispose();
  }
}
