import { AthenaClient } from '@aws-sdk/client-athena';
import { GlueClient } from '@aws-sdk/client-glue';
import { S3Client } from '@aws-sdk/client-s3';
import { DescribeExecutionCommand, type DescribeExecutionOutput, SFNClient } from '@aws-sdk/client-sfn';
import { GlueCatalog } from '../engine/athena/glue-catalog';
import { Workgroup } from '../engine/athena/workgroup';
import { Bucket } from '../aws/bucket';
import { unless } from '../aws/faults';
import { workgroupName } from '../aws/names';

/** More than the SDK's three, since a fault that outlasts them fails a table. */
export const CLIENT_SETTINGS = { maxAttempts: 5 };

/** The resources of a deployed stage, reached with the credentials and region of the environment. */
export class Stage {
  readonly lake: Bucket;
  readonly landing: Bucket;
  readonly catalog: GlueCatalog;
  readonly glue = new GlueClient(CLIENT_SETTINGS);
  readonly stepFunctions = new SFNClient(CLIENT_SETTINGS);
  private readonly athena = new AthenaClient(CLIENT_SETTINGS);

  constructor(
    readonly name: string,
    buckets: { readonly lakeBucket: string; readonly landingBucket: string },
  ) {
    const s3 = new S3Client(CLIENT_SETTINGS);
    this.lake = new Bucket(s3, buckets.lakeBucket);
    this.landing = new Bucket(s3, buckets.landingBucket);
    this.catalog = new GlueCatalog(this.glue, name);
  }

  region(): Promise<string> {
    return this.athena.config.region();
  }

  workgroup(users: 'pipeline' | 'analysts'): Workgroup {
    return new Workgroup(this.athena, workgroupName(this.name, users));
  }

  execution(executionArn: string): Promise<DescribeExecutionOutput | undefined> {
    return unless(['ExecutionDoesNotExist'], this.stepFunctions.send(new DescribeExecutionCommand({ executionArn })));
  }
}
