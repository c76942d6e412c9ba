import { AthenaClient, GetWorkGroupCommand, InvalidRequestException } from '@aws-sdk/client-athena';
import { clientSettings, type Rig } from '../environment';
import { invalidRequest } from './errors';

/** What a workgroup decides for one statement. */
export interface WorkgroupRules {
  readonly outputLocation: string;
  readonly enforced: boolean;
  readonly scanLimit: number;
}

/** Reads workgroups from MiniStack, where CloudFormation puts them. */
export class Workgroups {
  private readonly miniStack: AthenaClient;

  constructor(rig: Rig) {
    this.miniStack = new AthenaClient(clientSettings(rig));
  }

  async rulesOf(name: string, requestedLocation?: string): Promise<WorkgroupRules> {
    const { WorkGroup } = await this.miniStack
      .send(new GetWorkGroupCommand({ WorkGroup: name }))
      .catch((error: unknown) => {
        throw error instanceof InvalidRequestException ? invalidRequest(`WorkGroup ${name} is not found.`) : error;
      });
    if (WorkGroup?.State === 'DISABLED') throw invalidRequest(`WorkGroup ${name} is disabled.`);

    const settings = WorkGroup?.Configuration;
    const enforced = String(settings?.EnforceWorkGroupConfiguration) === 'true';
    // MiniStack gives `primary` a location, which a new account lacks.
    const ownLocation = name === 'primary' ? undefined : settings?.ResultConfiguration?.OutputLocation;
    const outputLocation = enforced ? (ownLocation ?? requestedLocation) : (requestedLocation ?? ownLocation);
    if (!outputLocation) {
      throw invalidRequest('No output location provided, through the workgroup or as an API input.');
    }
    return {
      outputLocation: outputLocation.replace(/\/?$/, '/'),
      enforced,
      scanLimit: Number(settings?.BytesScannedCutoffPerQuery ?? Infinity),
    };
  }
}
