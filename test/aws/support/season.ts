import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeOpenF1Demo } from '../../../lib/demo/openf1';
import { currentRig } from '../../rig/environment';
import { DeployedPipeline, type ObservedRun } from './deployed-pipeline';

/** Writes the real 2024 season if PODIUM_REAL_DATA has it, and the demo's weekends if not. */
export async function landSeason(folder: string) {
  const data = process.env.PODIUM_REAL_DATA;
  if (data) cpSync(join(data, 'openf1', '2024'), folder, { recursive: true });
  else await writeOpenF1Demo(folder);
}

/** openf1 in `prod` with a season in it, and the run that loaded it, whichever test file asks first. */
export async function seasonInProd() {
  const openf1 = await DeployedPipeline.open('openf1');
  const landing = join(currentRig().stateFolder, 'season');
  const record = `${landing}.json`;
  if (!existsSync(record) || !(await openf1.stage.catalog.find('f1_bronze_db.laps'))) {
    await landSeason(landing);
    writeFileSync(record, JSON.stringify(await openf1.run({ landing })));
  }
  return { openf1, firstRun: JSON.parse(readFileSync(record, 'utf8')) as ObservedRun };
}
