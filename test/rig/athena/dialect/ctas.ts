import { malformed } from '../errors';
import { HIVE_CATALOG } from '../trino-session';
import type { Parser } from './parser';
import { parseQuery } from './queries';
import { arrayOf, literal, qualified, type Statement, type Surroundings } from './statement';
import { checkStoredTypes } from './stored-types';
import { icebergClause } from './table-properties';

interface CtasProperties {
  readonly scalars: Map<string, string>;
  readonly lists: Map<string, string[]>;
}

const HIVE_SCALARS = [
  ...['table_type', 'is_external', 'external_location', 'format', 'bucket_count', 'field_delimiter'],
  ...['write_compression', 'parquet_compression', 'orc_compression', 'compression_level'],
];

function parseWithClause(parser: Parser): CtasProperties {
  const properties: CtasProperties = { scalars: new Map(), lists: new Map() };
  if (!parser.accept('WITH')) return properties;
  parser.list(() => {
    const name = parser.name();
    parser.expect('=');
    if (parser.accept('ARRAY')) {
      properties.lists.set(name, parser.accept('[ ]') ? [] : parser.list(() => parser.string(), '[', ']'));
    } else {
      properties.scalars.set(name, parser.constant());
    }
  });
  return properties;
}

function refuseOthers(names: Iterable<string>, allowed: readonly string[]): void {
  const other = [...names].find((name) => !allowed.includes(name));
  if (other) throw malformed(`Unsupported table property key: ${other}`);
}

function icebergProperties({ scalars, lists }: CtasProperties): string {
  const { location, is_external: isExternal, ...others } = Object.fromEntries(scalars);
  if (isExternal !== 'false') throw malformed('An Iceberg CTAS needs is_external = false');
  if (!location) throw malformed('An Iceberg CTAS needs a location');
  refuseOthers(lists.keys(), ['partitioning']);
  return icebergClause(location, lists.get('partitioning') ?? [], new Map(Object.entries(others)));
}

function hiveProperties({ scalars, lists }: CtasProperties, surroundings: Surroundings): string {
  refuseOthers(scalars.keys(), HIVE_SCALARS);
  refuseOthers(lists.keys(), ['partitioned_by', 'bucketed_by']);
  const { table_type: tableType = 'hive', is_external: isExternal, ...settings } = Object.fromEntries(scalars);
  if (tableType.toLowerCase() !== 'hive') throw malformed(`Unsupported table_type: ${tableType}`);
  if (isExternal === 'false') throw malformed('A Hive table must be external');
  if (settings.external_location && surroundings.locationIsEnforced) {
    throw malformed("The workgroup enforces an output location, so a CTAS cannot name an 'external_location'");
  }
  const assignments = [
    `external_location = ${literal(settings.external_location ?? surroundings.defaultTableLocation)}`,
    `format = ${literal(settings.format?.toUpperCase() ?? 'PARQUET')}`,
    ...[...lists].map(([name, columns]) => `${name} = ${arrayOf(columns)}`),
    ...(settings.bucket_count ? [`bucket_count = ${Number(settings.bucket_count)}`] : []),
    ...(settings.field_delimiter ? [`textfile_field_separator = ${literal(settings.field_delimiter)}`] : []),
  ];
  return `WITH (${assignments.join(', ')})`;
}

export function createTableAs(parser: Parser, surroundings: Surroundings): Statement {
  const table = qualified(parser.tableName(surroundings.database));
  const properties = parseWithClause(parser);
  parser.expect('AS');
  const { sql: query, closed: isEmpty } = parseQuery(parser, 'WITH NO DATA');
  const isIceberg = properties.scalars.get('table_type')?.toLowerCase() === 'iceberg';
  const target = isIceberg
    ? `${table} ${icebergProperties(properties)}`
    : `${HIVE_CATALOG}.${table} ${hiveProperties(properties, surroundings)}`;
  return {
    type: 'DDL',
    subtype: 'CREATE_TABLE_AS_SELECT',
    async run(trino) {
      await checkStoredTypes(trino, query, isIceberg ? 'Iceberg' : 'Hive');
      const result = await trino.run(`CREATE TABLE ${target} AS ${query}${isEmpty ? ' WITH NO DATA' : ''}`);
      return { ...result, rows: [] };
    },
  };
}
