import { resolve } from 'node:path';

const folder = process.env.PODIUM_REAL_DATA;

/** Tests on other people's files, which are not in the repository. */
export function describeWithRealData(name: string, tests: (dataFolder: string) => void) {
  if (folder) {
    describe(name, () => tests(resolve(folder)));
    return;
  }
  process.stderr.write(`Skipped "${name}": set PODIUM_REAL_DATA to run it.\n`);
  describe.skip(name, () => tests('PODIUM_REAL_DATA is not set'));
}
