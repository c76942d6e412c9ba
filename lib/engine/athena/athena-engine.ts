import type { Bucket } from '../../aws/bucket';
import { databasePrefix } from '../../aws/layout';
import { SHARED_DATABASES } from '../../aws/names';
import type { DuckDbSession } from '../../duckdb/session';
import { QUARANTINE_DATABASE } from '../../ops/quarantine';
import type { Pipeline } from '../../project/graph';
import type { QueryResult } from '../../sql/results';
import { splitTableName } from '../../sql/table-references';
import type { Column } from '../../sql/types';
import { PodiumError } from '../../support/errors';
import { fingerprint } from '../../support/fingerprint';
import type { Batch, Engine, Merge, TableFacts, TableSpec } from '../engine';
import { addColumnsSql, commentOf, createTableSql, describeColumnSql } from './ddl';
import type { GlueCatalog } from './glue-catalog';
import { MAX_PARTITIONS_WRITTEN, mergeStatements } from './merge-statements';
import { OpsViews } from './ops-views';
import { toQueryResult } from './results';
import { glueName, inStage } from './stage-names';
import { StagingArea } from './staging-area';
import { type StatementContext, Statements } from './statements';
import { factsFrom } from './table-facts';

export interface AthenaContext extends StatementContext {
  readonly region: string;
  readonly pipeline: Pipeline;
  readonly catalog: GlueCatalog;
  readonly lake: Bucket;
  readonly session: DuckDbSession;
  readonly scratchFolder: string;
}

/** Athena over Iceberg tables in Glue and S3, for one step of one run. */
export class AthenaEngine implements Engine {
  readonly name = 'athena';
  readonly staging: StagingArea;
  readonly views: OpsViews;
  private readonly statements: Statements;
  /** By the location of a metadata file, which never changes once written. */
  private readonly facts = new Map<string, Promise<TableFacts>>();

  constructor(private readonly context: AthenaContext) {
    const { catalog, lake, pipeline } = context;
    this.statements = new Statements(context);
    this.staging = new StagingArea(catalog, lake, pipeline.name);
    this.views = new OpsViews(catalog, lake, this.statements);
  }

  async describe(table: string): Promise<TableFacts | undefined> {
    const entry = await this.context.catalog.find(table);
    if (!entry) return undefined;
    const location = entry.Parameters?.metadata_location ?? '';
    const facts = this.facts.get(location) ?? this.readFacts(table, location);
    this.facts.set(location, facts);
    return facts;
  }

  async create(table: TableSpec): Promise<void> {
    const { lake, runId } = this.context;
    const { database, name } = splitTableName(table.id);
    // A table that was dropped may have left files, and no two tables may share a location.
    const location = lake.uriOf(`${databasePrefix(database)}${name}-${fingerprint([runId, table.id]).slice(0, 8)}`);
    await this.statements.run(() => createTableSql(this.glueName(table.id), table, location));
  }

  async addColumns(table: string, columns: readonly Column[]): Promise<void> {
    await this.statements.run(() => addColumnsSql(this.glueName(table), columns));
  }

  /** Brings reworded descriptions to the columns that the table already has. */
  async updateDescriptions({ id, columns }: TableSpec): Promise<void> {
    for (const present of (await this.describe(id))?.columns ?? []) {
      const wanted = columns.find(({ name }) => name === present.name);
      if (!wanted || commentOf(wanted) === present.description) continue;
      await this.statements.run(() => describeColumnSql(this.glueName(id), { ...wanted, type: present.type }));
    }
  }

  async query(sql: string): Promise<QueryResult> {
    return toQueryResult(await this.statements.select(this.inStage(sql)));
  }

  stage(batch: Batch): Promise<string> {
    return batch.reads === 'landing'
      ? this.staging.fromLanding(batch, this.context.session, this.context.scratchFolder)
      : this.staging.fromLake({ ...batch, select: this.inStage(batch.select) }, this.statements);
  }

  async publish(merge: Merge): Promise<void> {
    const { journal, runId, step } = this.context;
    const { id } = merge.target;
    // Here and not in create, which a replayed step passes over once the table exists.
    if (splitTableName(id).database === QUARANTINE_DATABASE) await this.views.ensureQuarantine();

    const snapshotBefore = (): Promise<string | null> =>
      journal.once(
        `${step}/before ${fingerprint(merge.rows)}`,
        async () => (await this.describe(id))?.snapshotId ?? null,
      );
    const snapshotId = merge.partitions.length > MAX_PARTITIONS_WRITTEN ? await snapshotBefore() : null;
    for (const sql of mergeStatements(merge, { runId, snapshotId })) await this.statements.run(() => this.inStage(sql));
  }

  discard(staged: string): Promise<void> {
    return this.staging.discard(staged);
  }

  dataset(table: string): { namespace: string; name: string } {
    const namespace = `awsathena://athena.${this.context.region}.amazonaws.com`;
    return { namespace, name: `awsdatacatalog.${this.glueName(table)}` };
  }

  private async readFacts(table: string, location: string): Promise<TableFacts> {
    const { lake } = this.context;
    const key = lake.keyOf(location);
    const text = key === undefined ? undefined : await lake.read(key);
    if (text !== undefined) return factsFrom(text);
    throw new PodiumError(
      `Glue has a table ${this.glueName(table)} whose Iceberg metadata is not in the bucket ${lake.name}. ` +
        'Rename it, or delete it from Glue to have it built afresh.',
    );
  }

  private glueName(table: string): string {
    return glueName(this.context.stage, table);
  }

  private inStage(sql: string): string {
    const { stage, pipeline } = this.context;
    return inStage(sql, stage, [...Object.values(pipeline.databases), ...SHARED_DATABASES]);
  }
}
