import type { DuckDbSession, SqlError } from '../../duckdb/session';
import type { SourceTable } from '../../project/graph';
import type { Sample } from '../files';

/** Reads one format. Many files share a scan; when a scan fails, it is run on fewer until the broken file is found. */
export interface Reader {
  /**
   * Looks at a file's ends, and throws RejectedFile if it is plainly broken. Files that give the same text can share
   * a scan, which is given that text back. Undefined means that the file holds no rows.
   */
  layoutOf(file: Sample, source: SourceTable): string | undefined;
  scan(workspace: Workspace, paths: readonly string[], layout: string): Promise<Scan[]>;
  /** The cause and remedy, with none of the file's values, which may be personal. */
  explain(error: SqlError): string;
}

export interface Workspace {
  readonly session: DuckDbSession;
  /** Holds a SELECT's rows, in order, until the batch is staged. Gives the table's name. */
  hold(select: string): Promise<string>;
}

/** Files' rows as they were written, before any typing. */
export interface Scan {
  /** A SELECT of each field's column, `file_index` and `row_index`. */
  readonly select: string;
  readonly fields: readonly RawField[];
  readonly files: readonly ScannedFile[];
  /** Whether the files are read only when `select` runs, so that a fault in one may yet show. */
  readonly isLazy: boolean;
}

export interface RawField {
  /** As the file spells it. */
  readonly name: string;
  readonly column: string;
  /** DuckDB's name for its type. */
  readonly type: string;
}

export interface ScannedFile {
  readonly localPath: string;
  readonly fileIndex: number;
  /** The `row_index` of its first row. */
  readonly firstRow: number;
  readonly rows: number;
  readonly fieldNames: readonly string[];
}

export const TEXT = 'VARCHAR';

/** Where each file's rows lie in a held table. `fieldNames` is SQL for the names in one file's rows. */
export async function filesIn(
  { session }: Workspace,
  table: string,
  paths: readonly string[],
  fieldNames: string,
): Promise<ScannedFile[]> {
  const found = await session.rows<{ file: number; first: number; rows: number; names: string }>(`
    select file_index::integer as file, min(rowid)::double as first, count(*)::double as rows, to_json(${fieldNames}) as names
    from ${table} group by file_index`);
  const byIndex = new Map(found.map((one) => [one.file, one]));
  return paths.map((localPath, fileIndex) => {
    const { first = 0, rows = 0, names = '[]' } = byIndex.get(fileIndex) ?? {};
    return { localPath, fileIndex, firstRow: first, rows, fieldNames: JSON.parse(names) as string[] };
  });
}
