import { Command } from 'commander';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { startAthena } from './athena/server';
import { AthenaControl } from './control';
import { type AppOptions, bootstrap, deploy, synthesize } from './deploy';
import { CHECKOUT, currentRig, environmentScript, type Rig, rigEnvironment } from './environment';
import { resetMiniStack, startMiniStack } from './ministack';
import { freePort } from './ports';
import { Processes, statusOfSignal } from './processes';
import { pythonTool } from './tools';
import { startTrino } from './trino';

interface Options extends AppOptions {
  readonly build: boolean;
  readonly deploy: boolean;
  readonly serve?: boolean;
  readonly envScript: string;
  readonly redeploy?: boolean;
  readonly reset?: boolean;
  readonly keep?: boolean;
}

const commandLine = new Command('npm run rig --')
  .description('Starts stand-ins for AWS, deploys the app to them, runs a command against them and stops them.')
  .argument('[command...]')
  .option('--serve', 'stay up until interrupted, for use from other shells')
  .option('--env-script <path>', 'where --serve writes the script to source', join('.cache', 'rig.env'))
  .option('--redeploy', 'deploy again to the rig that this shell has sourced, keeping its data')
  .option('--reset', 'empty the rig that this shell has sourced, and deploy afresh')
  .option('--no-build', 'skip `npm run build`')
  .option('--no-deploy', 'skip the CDK')
  .option('--app <command>', 'a CDK app to deploy in place of the one in cdk.json')
  .option('--context <name=value>', 'CDK context; repeatable', (pair, pairs: string[]) => [...pairs, pair], [])
  .option('--keep', 'keep the folder of logs and templates')
  .passThroughOptions()
  .parse();
const options = commandLine.opts<Options>();
const [program, ...args] = commandLine.args;
const attaching = options.redeploy || options.reset;
if (options.serve ? attaching || program : !attaching && !program) commandLine.help({ error: true });

// The rig's own clients would otherwise open every run on Node 20 with a notice.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

const stateFolder = mkdtempSync(join(tmpdir(), 'podium-rig-'));
const processes = new Processes(stateFolder);
const leftovers = options.keep ? [] : [stateFolder];

function report(message: string): void {
  console.error(`rig: ${message} (${process.uptime().toFixed(0)} s)`);
}

async function buildAndDeploy(rig: Rig, awsIsUp: Promise<void>): Promise<void> {
  const built = options.build ? processes.run('build', ['npm', 'run', 'build'], { cwd: CHECKOUT }) : undefined;
  const canSynthesize = Promise.all([built, awsIsUp]);
  if (!options.deploy) return void (await canSynthesize);
  await Promise.all([
    awsIsUp.then(() => (options.redeploy && !options.reset ? undefined : bootstrap(processes, rig))),
    canSynthesize.then(() => synthesize(processes, rig, options)),
  ]);
  await deploy(processes, rig);
  report('deployed');
}

async function startRig(): Promise<Rig> {
  const awsPort = await freePort();
  const athenaPort = await freePort([awsPort]);
  const trinoPort = await freePort([awsPort, athenaPort]);
  const rig = { stateFolder, awsPort, athenaPort, trinoPort, cfnLint: pythonTool('cfn-lint') };
  report(`starting, with logs in ${stateFolder}`);
  await Promise.all([
    startTrino(processes, rig),
    startAthena(rig),
    buildAndDeploy(rig, startMiniStack(processes, rig)),
  ]);
  report('ready');
  return rig;
}

async function attachToRig(): Promise<Rig> {
  const rig = currentRig();
  if (options.reset) {
    await new AthenaControl(rig).reset();
    await resetMiniStack(rig);
  }
  await buildAndDeploy(rig, Promise.resolve());
  return rig;
}

async function main(): Promise<number> {
  const rig = await (attaching ? attachToRig() : startRig());
  if (program) return processes.runInForeground([program, ...args], { env: rigEnvironment(rig) });
  if (attaching) return 0;

  mkdirSync(dirname(options.envScript), { recursive: true });
  writeFileSync(options.envScript, environmentScript(rig));
  leftovers.push(options.envScript);
  report(`in another shell, run \`source ${options.envScript}\`; stop with Ctrl-C or \`kill ${process.pid}\``);
  return new Promise(() => undefined);
}

/** Settles with the exit status when the work is done, has failed or is interrupted. */
const outcome = new Promise<number>((resolve, reject) => {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => resolve(statusOfSignal(signal)));
  }
  process.on('uncaughtException', reject);
  main().then(resolve, reject);
});

void outcome
  .catch((error: unknown) => {
    console.error(`rig: ${error instanceof Error ? error.message : String(error)}`);
    return 1;
  })
  .then(async (status) => {
    await processes.stopAll();
    for (const path of leftovers) rmSync(path, { recursive: true, force: true, maxRetries: 3 });
    process.exit(status);
  });
