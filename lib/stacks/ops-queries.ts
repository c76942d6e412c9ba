import { databaseName } from '../aws/names';
import { OPS_DATABASE } from '../ops/logs';
import type { Pipeline, Table } from '../project/graph';
import { stringLiteral } from '../sql/quoting';
import { splitTableName } from '../sql/table-references';

export function opsView(stage: string, view: string): string {
  return `${databaseName(stage, OPS_DATABASE)}.${view}`;
}

/** The predicate for one table's rows of a view in `ops`. */
export function isAbout({ id }: Table): string {
  const { database, name } = splitTableName(id);
  return `database_name = ${stringLiteral(database)} and table_name = ${stringLiteral(name)}`;
}

/** The newest failed checks of a pipeline, or of one of its tables. */
export function failedChecksQuery(stage: string, pipeline: Pipeline, table?: Table): string {
  return [
    'select checked_at, table_name, check_name, action, failed_rows, total_rows, failure',
    `from ${opsView(stage, 'check_results')}`,
    `where not passed and ${table ? isAbout(table) : `pipeline = ${stringLiteral(pipeline.name)}`}`,
    'order by checked_at desc limit 50',
  ].join('\n');
}

export function recentRunsQuery(stage: string, pipeline: Pipeline): string {
  return [
    'select started_at, status, duration_seconds, files_loaded, files_rejected, error',
    `from ${opsView(stage, 'runs')}`,
    `where pipeline = ${stringLiteral(pipeline.name)}`,
    'order by started_at desc limit 20',
  ].join('\n');
}
