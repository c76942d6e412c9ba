import { hostname } from 'node:os';
import type { LockHolder } from '../store/lock';
import { readIfPresent } from '../support/durable-files';
import { codeOf } from '../support/errors';

const OWNER = /^process (\d+)(?: born (\d+))? on (.*)$/;

export function thisProcess(): string {
  const birth = statusOf(process.pid)?.birth;
  return `process ${process.pid}${birth === undefined ? '' : ` born ${birth}`} on ${hostname()}`;
}

/** Another machine's process cannot be seen from here, so it is taken for dead only once no run could still be going. */
export function isProcessAlive({ owner, since }: LockHolder): boolean {
  const [, pid, birth, host] = OWNER.exec(owner) ?? [];
  if (host !== hostname()) return Date.now() - Date.parse(since) < 12 * 3_600_000;
  const status = statusOf(Number(pid));
  if (status && birth !== undefined) return status.birth === birth && !status.isZombie;
  try {
    return process.kill(Number(pid), 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

/** Linux tells a process from a later one with the same id, as in a restarted container, by when it began. */
function statusOf(pid: number): { birth: string | undefined; isZombie: boolean } | undefined {
  const stat = process.platform === 'linux' ? readIfPresent(`/proc/${pid}/stat`) : undefined;
  const fields = stat?.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields && { birth: fields[19], isZombie: fields[0] === 'Z' };
}
