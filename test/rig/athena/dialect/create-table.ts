import { malformed } from '../errors';
import { columnSql, parseColumn } from './columns';
import type { Parser } from './parser';
import { definition, identifier, qualified, type Statement, type Surroundings } from './statement';
import { icebergClause, parseProperties } from './table-properties';

function parsePartitionField(parser: Parser): string {
  const transform = ['YEAR', 'MONTH', 'DAY', 'HOUR', 'BUCKET', 'TRUNCATE'].find((name) => parser.accept(`${name} (`));
  if (!transform) return identifier(parser.name());
  // Hive DDL puts the width first, and Trino last.
  let width = '';
  if (transform === 'BUCKET' || transform === 'TRUNCATE') {
    width = `, ${parser.number()}`;
    parser.expect(',');
  }
  const column = identifier(parser.name());
  parser.expect(')');
  return `${transform.toLowerCase()}(${column}${width})`;
}

/** Hive's CREATE TABLE, which without EXTERNAL can only make an Iceberg table. */
export function createTable(parser: Parser, { database }: Surroundings): Statement {
  const condition = parser.accept('IF NOT EXISTS') ? 'IF NOT EXISTS ' : '';
  const table = qualified(parser.tableName(database));
  const columns = parser.list(() => columnSql(parseColumn(parser)));
  const partitioning = parser.accept('PARTITIONED BY') ? parser.list(() => parsePartitionField(parser)) : [];
  parser.expect('LOCATION');
  const location = parser.string();
  parser.expect('TBLPROPERTIES');
  const properties = parseProperties(parser);
  parser.expectEnd();
  if (!properties.has('table_type')) throw malformed("A table that is not EXTERNAL needs 'table_type'='ICEBERG'");

  const clause = icebergClause(location, partitioning, properties);
  return definition('CREATE_TABLE', `CREATE TABLE ${condition}${table} (${columns.join(', ')}) ${clause}`);
}
