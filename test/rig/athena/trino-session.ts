import { engineFailure } from './errors';

/** Athena has one catalog. Trino needs two, which redirect to each other. */
export const ICEBERG_CATALOG = 'awsdatacatalog';
export const HIVE_CATALOG = 'hive';

export type Value = string | boolean | null | Value[] | { [key: string]: Value };

export interface TypeSignature {
  readonly rawType: string;
  readonly arguments: readonly (
    | { kind: 'LONG'; value: string }
    | { kind: 'TYPE'; value: TypeSignature }
    | { kind: 'NAMED_TYPE'; value: { fieldName?: { name: string }; typeSignature: TypeSignature } }
  )[];
}

export interface Column {
  readonly name: string;
  readonly type: string;
  readonly typeSignature: TypeSignature;
}

export interface Result {
  columns: readonly Column[];
  rows: Value[][];
  updateCount?: number;
}

interface Page {
  nextUri?: string;
  columns?: Column[];
  data?: Value[][];
  updateCount?: string;
  stats: { physicalInputBytes: string };
  error?: { errorName: string; errorType: string; message: string };
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

/** Keeps numbers as text: snapshot ids exceed 2^53, and Athena prints doubles as Java does. */
function parsePage(json: string): Page {
  return JSON.parse(json.replace(STRING_OR_NUMBER, (text) => (text.startsWith('"') ? text : `"${text}"`))) as Page;
}

/** Runs the Trino statements that stand for one Athena statement. */
export class TrinoSession {
  bytesScanned = 0;

  constructor(
    private readonly url: string,
    private readonly database: string,
    private readonly cancelled?: AbortSignal,
  ) {}

  /** Trino allows 100 partitions to each writer, so one writer gives Athena's limit. */
  async run(sql: string, writers = 1): Promise<Result> {
    this.cancelled?.throwIfAborted();
    const headers = {
      'X-Trino-User': 'athena',
      'X-Trino-Catalog': ICEBERG_CATALOG,
      'X-Trino-Schema': this.database,
      'X-Trino-Time-Zone': 'UTC',
      'X-Trino-Client-Capabilities': 'PARAMETRIC_DATETIME',
      'X-Trino-Session': `task_min_writer_count=${writers},task_max_writer_count=${writers}`,
    };
    const result: Result = { columns: [], rows: [] };
    const bytesBefore = this.bytesScanned;
    let response = await fetch(`${this.url}/v1/statement`, { method: 'POST', headers, body: sql });
    for (;;) {
      if (!response.ok) throw new Error(`Trino answered ${response.status}: ${await response.text()}`);
      const { columns, data = [], updateCount, stats, error, nextUri } = parsePage(await response.text());
      this.bytesScanned = bytesBefore + Number(stats.physicalInputBytes);
      if (error) throw engineFailure(error.errorName, error.message, error.errorType !== 'INTERNAL_ERROR');
      if (columns) result.columns = columns;
      if (updateCount !== undefined) result.updateCount = Number(updateCount);
      for (const row of data) result.rows.push(row);
      if (!nextUri) return result;
      if (this.cancelled?.aborted) {
        await fetch(nextUri, { method: 'DELETE', headers });
        this.cancelled.throwIfAborted();
      }
      response = await fetch(nextUri, { headers });
    }
  }

  /** The columns that a query would return, without reading any data. */
  async columnsOf(query: string): Promise<readonly Column[]> {
    return (await this.run(`SELECT * FROM (${query}\n) LIMIT 0`)).columns;
  }
}
