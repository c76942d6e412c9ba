import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

export const PODIUM = join(__dirname, '../../dist/bin/podium.js');

/** Runs the built command, as a user would. */
export function podium(folder: string, ...args: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [PODIUM, ...args], { cwd: folder, encoding: 'utf8' });
  return { status, stdout, stderr };
}
