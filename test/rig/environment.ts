import { join } from 'node:path';

export const HOST = '127.0.0.1';
export const ACCOUNT = '000000000000';
export const REGION = 'us-east-1';
export const CREDENTIALS = { accessKeyId: 'test', secretAccessKey: 'test' };
export const CHECKOUT = join(__dirname, '..', '..');

/** Where a running rig is. */
export interface Rig {
  readonly stateFolder: string;
  readonly awsPort: number;
  readonly athenaPort: number;
  readonly trinoPort: number;
  readonly cfnLint: string;
}

export const urlOf = (port: number): string => `http://${HOST}:${port}`;
export const assemblyOf = (rig: Rig): string => join(rig.stateFolder, 'assembly');
export const outputsOf = (rig: Rig): string => join(rig.stateFolder, 'outputs.json');

/** Settings for a client of the rig's own, which then owes nothing to the caller's environment. */
export const clientSettings = (rig: Rig) => ({
  endpoint: urlOf(rig.awsPort),
  region: REGION,
  credentials: CREDENTIALS,
});

function rigVariables(rig: Rig): Record<string, string> {
  const unproxied = [HOST, process.env.NO_PROXY ?? process.env.no_proxy].filter(Boolean).join(',');
  return {
    AWS_ENDPOINT_URL: urlOf(rig.awsPort),
    AWS_ENDPOINT_URL_ATHENA: urlOf(rig.athenaPort),
    AWS_ACCESS_KEY_ID: CREDENTIALS.accessKeyId,
    AWS_SECRET_ACCESS_KEY: CREDENTIALS.secretAccessKey,
    AWS_REGION: REGION,
    AWS_DEFAULT_REGION: REGION,
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_S3_FORCE_PATH_STYLE: 'true',
    AWS_CONFIG_FILE: join(rig.stateFolder, 'no-aws-config'),
    AWS_SHARED_CREDENTIALS_FILE: join(rig.stateFolder, 'no-aws-credentials'),
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    CDK_DISABLE_CLI_TELEMETRY: 'true',
    CDK_DISABLE_VERSION_CHECK: '1',
    CDK_HOME: join(rig.stateFolder, 'cdk-home'),
    NO_PROXY: unproxied,
    no_proxy: unproxied,
    PODIUM_RIG: JSON.stringify(rig),
    PODIUM_RIG_ASSEMBLY: assemblyOf(rig),
    PODIUM_RIG_OUTPUTS: outputsOf(rig),
    PODIUM_RIG_CFN_LINT: rig.cfnLint,
    PODIUM_RIG_TRINO: urlOf(rig.trinoPort),
  };
}

/** The caller's environment without its AWS settings, which could lead to a real account, and with the rig's. */
export function rigEnvironment(rig: Rig): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('AWS_'));
  return { ...Object.fromEntries(inherited), ...rigVariables(rig) };
}

/** A script that gives a shell the same environment. */
export function environmentScript(rig: Rig): string {
  const exports = Object.entries(rigVariables(rig)).map(
    ([name, value]) => `export ${name}='${value.replaceAll("'", `'\\''`)}'\n`,
  );
  return `for name in $(env | grep -o '^AWS_[A-Za-z0-9_]*'); do unset "$name"; done\n${exports.join('')}`;
}

/** The rig that this process runs under. Throws outside one, before any client can reach for a real account. */
export function currentRig(): Rig {
  const description = process.env.PODIUM_RIG;
  if (!description) {
    throw new Error('No rig is in the environment. Use `npm run rig -- COMMAND`, or source the file from --serve.');
  }
  return JSON.parse(description) as Rig;
}
