import type { ColumnInfo, GetQueryResultsOutput, Row } from '@aws-sdk/client-athena';
import { engineFailure, invalidRequest } from './errors';
import type { Column, Result, TypeSignature, Value } from './trino-session';

const MAX_ROW_BYTES = 32 * 1024 * 1024;

export interface TextResult {
  readonly columns: ColumnInfo[];
  readonly rows: (string | undefined)[][];
  readonly updateCount?: number;
}

function partsOf(type: TypeSignature): { name?: string; type: TypeSignature }[] {
  return type.arguments.flatMap((argument) => {
    if (argument.kind === 'LONG') return [];
    if (argument.kind === 'TYPE') return [{ type: argument.value }];
    return [{ name: argument.value.fieldName?.name, type: argument.value.typeSignature }];
  });
}

/** Athena's text for a value. Nested values are not JSON: nothing in them is quoted or escaped. */
function render(value: Value, type: TypeSignature): string {
  if (value === null) return 'null';
  if (typeof value !== 'object') {
    if (type.rawType !== 'varbinary') return String(value);
    return [...Buffer.from(String(value), 'base64')].map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
  }
  const parts = partsOf(type);
  const renderPart = (item: Value, index: number): string => render(item, parts[index]?.type ?? type);
  if (type.rawType === 'array') {
    const items = Object.values(value).map((item) => renderPart(item, 0));
    return `[${items.join(', ')}]`;
  }
  const entries = Array.isArray(value)
    ? value.map((item, index) => `${parts[index]?.name ?? `field${index}`}=${renderPart(item, index)}`)
    : Object.entries(value).map(([key, item]) => `${key}=${renderPart(item, 1)}`);
  return `{${entries.join(', ')}}`;
}

function describe({ name, typeSignature }: Column): ColumnInfo {
  const { rawType } = typeSignature;
  const [precision = 0, scale = 0] = typeSignature.arguments.flatMap(({ kind, value }) =>
    kind === 'LONG' ? [Number(value)] : [],
  );
  return {
    CatalogName: 'hive',
    SchemaName: '',
    TableName: '',
    Name: name,
    Label: name,
    Type: rawType === 'real' ? 'float' : rawType,
    Precision: precision,
    Scale: scale,
    Nullable: 'UNKNOWN',
    CaseSensitive: rawType === 'varchar',
  };
}

export function asText({ columns, rows, updateCount }: Result, withHeader: boolean): TextResult {
  const texts = rows.map((row) =>
    columns.map(({ typeSignature }, index) => {
      const value = row[index] ?? null;
      return value === null ? undefined : render(value, typeSignature);
    }),
  );
  if (texts.some((row) => row.reduce((bytes, text) => bytes + Buffer.byteLength(text ?? ''), 0) > MAX_ROW_BYTES)) {
    throw engineFailure('NOT_SUPPORTED', 'A row is larger than 32 MB');
  }
  const header = withHeader ? [columns.map(({ name }) => name)] : [];
  return { columns: columns.map(describe), rows: [...header, ...texts], updateCount };
}

/** The header row counts towards the size of the first page. */
export function pageOf(result: TextResult, size: number, token?: string): GetQueryResultsOutput {
  const start = token === undefined ? 0 : Number(/^row-(\d+)$/.exec(token)?.[1]);
  if (Number.isNaN(start)) throw invalidRequest(`Malformed nextPageToken ${token}`);
  const end = start + size;
  const rows = result.rows.slice(start, end).map((row): Row => ({ Data: row.map((text) => ({ VarCharValue: text })) }));
  return {
    ResultSet: { Rows: rows, ResultSetMetadata: { ColumnInfo: result.columns } },
    UpdateCount: result.updateCount,
    NextToken: end < result.rows.length ? `row-${end}` : undefined,
  };
}
