import { DeleteBucketPolicyCommand, S3Client } from '@aws-sdk/client-s3';
import { existsSync, readdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  ACCOUNT,
  assemblyOf,
  CHECKOUT,
  clientSettings,
  outputsOf,
  REGION,
  type Rig,
  rigEnvironment,
} from './environment';
import type { Processes } from './processes';
import { copyForMiniStack } from './workarounds';

export interface AppOptions {
  readonly app?: string;
  /** `NAME=VALUE` pairs. */
  readonly context: readonly string[];
}

const BOOTSTRAP_BUCKET = `cdk-hnb659fds-assets-${ACCOUNT}-${REGION}`;

/** Runs outside the checkout unless told otherwise, where the CLI finds no app to synthesize again. */
function cdk(processes: Processes, rig: Rig, action: string, args: string[], cwd = rig.stateFolder): Promise<void> {
  const cli = join(CHECKOUT, 'node_modules', 'aws-cdk', 'bin', 'cdk');
  return processes.run(`cdk-${action}`, [process.execPath, cli, action, '--no-notices', ...args], {
    cwd,
    env: rigEnvironment(rig),
  });
}

function everyPipeline(): string[] {
  const project = join(CHECKOUT, 'sql');
  const entries = existsSync(project) ? readdirSync(project, { withFileTypes: true }) : [];
  return entries.filter((entry) => entry.isDirectory()).map((entry) => entry.name);
}

export async function bootstrap(processes: Processes, rig: Rig): Promise<void> {
  await cdk(processes, rig, 'bootstrap', [`aws://${ACCOUNT}/${REGION}`]);
  // Its policy denies plain HTTP.
  await new S3Client(clientSettings(rig)).send(new DeleteBucketPolicyCommand({ Bucket: BOOTSTRAP_BUCKET }));
}

export async function synthesize(processes: Processes, rig: Rig, { app, context }: AppOptions): Promise<void> {
  const pairs = [`pipelines=${everyPipeline().join(',')}`, ...context];
  const args = ['--quiet', '--output', assemblyOf(rig), ...pairs.flatMap((pair) => ['--context', pair])];
  await rm(assemblyOf(rig), { recursive: true, force: true });
  await cdk(processes, rig, 'synth', app ? [...args, '--app', app] : args, CHECKOUT);
}

export async function deploy(processes: Processes, rig: Rig): Promise<void> {
  const adapted = join(rig.stateFolder, 'deployed-assembly');
  await copyForMiniStack(assemblyOf(rig), adapted);
  await cdk(processes, rig, 'deploy', [
    '--all',
    `--app=${adapted}`,
    '--require-approval=never',
    '--concurrency=4',
    `--outputs-file=${outputsOf(rig)}`,
  ]);
}
