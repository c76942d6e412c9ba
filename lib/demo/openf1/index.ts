import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Row } from './api-rows';
import { plantFaults } from './faults';
import { SeededRandom } from './random';
import { simulateSeason } from './season';

export { openF1Tour } from './tour';

const SEED = 1950;

/** Writes three invented race weekends, with a few faults, as OpenF1 would give them. */
export async function writeOpenF1Demo(landing: string): Promise<void> {
  const files = simulateSeason(new SeededRandom(SEED));
  plantFaults(files);
  for (const [name, rows] of files) {
    const path = join(landing, name);
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, name.endsWith('.csv') ? csvText(rows) : jsonText(rows));
  }
}

/** No value in the demo holds a comma or a quote. */
function csvText(rows: readonly Row[]): string {
  const lines = [Object.keys(rows[0] ?? {}), ...rows.map((row) => Object.values(row))];
  return lines.map((values) => `${values.join(',')}\n`).join('');
}

function jsonText(rows: readonly Row[]): string {
  return `[\n${rows.map((row) => JSON.stringify(row)).join(',\n')}\n]\n`;
}
