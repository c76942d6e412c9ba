import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

type Command = readonly [program: string, ...args: string[]];
type Place = Pick<SpawnOptions, 'cwd' | 'env'>;

const START_LIMIT_MS = 180_000;
const STOP_GRACE_MS = 2_000;

export const statusOfSignal = (signal: NodeJS.Signals): number => 128 + constants.signals[signal];

/** Starts every process of the rig, so that it can stop them all, and no others. */
export class Processes {
  private readonly running = new Map<ChildProcess, { ownGroup: boolean; status: Promise<number> }>();
  private stopping = false;

  constructor(private readonly logFolder: string) {}

  /** Runs a step to its end. Its output is shown only if it fails. */
  async run(name: string, command: Command, place: Place = {}): Promise<void> {
    const status = await this.startLogged(name, command, place);
    if (status !== 0) throw this.failure(name, `exited with status ${status}`);
  }

  /** Starts a server and waits until it is ready. */
  async serve(name: string, command: Command, place: Place, isReady: () => Promise<boolean>): Promise<void> {
    let ending: string | undefined;
    this.startLogged(name, command, place).then(
      (status) => {
        ending = `exited with status ${status}`;
        if (!this.stopping) console.error(`rig: ${name} ${ending}`);
      },
      (error: unknown) => (ending = String(error)),
    );
    const deadline = Date.now() + START_LIMIT_MS;
    while (!(await isReady().catch(() => false))) {
      if (ending) throw this.failure(name, ending);
      if (Date.now() > deadline) throw this.failure(name, 'did not become ready');
      await sleep(200);
    }
  }

  /** Runs the user's command on the rig's own streams and returns its status. */
  runInForeground(command: Command, place: Place): Promise<number> {
    // A process group of its own would cut the command off from the terminal.
    return this.start(command, { ...place, stdio: 'inherit', detached: !process.stdin.isTTY });
  }

  async stopAll(): Promise<void> {
    this.stopping = true;
    const allEnded = Promise.allSettled([...this.running.values()].map(({ status }) => status));
    for (const child of this.running.keys()) this.signal(child, 'SIGTERM');
    await Promise.race([allEnded, sleep(STOP_GRACE_MS)]);
    for (const child of this.running.keys()) this.signal(child, 'SIGKILL');
    await allEnded;
  }

  private async startLogged(name: string, command: Command, place: Place): Promise<number> {
    const log = openSync(this.logOf(name), 'w');
    try {
      return await this.start(command, { ...place, stdio: ['ignore', log, log], detached: true });
    } finally {
      closeSync(log);
    }
  }

  private start([program, ...args]: Command, options: SpawnOptions): Promise<number> {
    if (this.stopping) return Promise.reject(new Error('The rig is stopping.'));
    const child = spawn(program, args, options);
    const status = new Promise<number>((resolve, reject) => {
      child.once('error', (cause) => reject(new Error(`Cannot start ${program}. Is it installed?`, { cause })));
      child.once('exit', (code, signal) => resolve(signal ? statusOfSignal(signal) : (code ?? 1)));
    }).finally(() => {
      // Whatever it left behind in its group goes with it, such as MiniStack's warm handlers.
      if (options.detached) this.signal(child, 'SIGKILL');
      this.running.delete(child);
    });
    this.running.set(child, { ownGroup: options.detached === true, status });
    return status;
  }

  private signal(child: ChildProcess, signal: NodeJS.Signals): void {
    if (child.pid === undefined) return;
    try {
      process.kill(this.running.get(child)?.ownGroup ? -child.pid : child.pid, signal);
    } catch {
      // It has ended already.
    }
  }

  private logOf(name: string): string {
    return join(this.logFolder, `${name}.log`);
  }

  private failure(name: string, what: string): Error {
    const lastLines = readFileSync(this.logOf(name), 'utf8').trimEnd().split('\n').slice(-60);
    return new Error(`${name} ${what}:\n${lastLines.join('\n')}`);
  }
}
