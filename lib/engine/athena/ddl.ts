import { splitTableName } from '../../sql/table-references';
import type { Column, DataType } from '../../sql/types';
import type { TableSpec } from '../engine';

// Athena parses table DDL as Hive, which quotes, escapes and names types otherwise than the Trino of its queries.
// Each `table` here is as Glue names it.

export function createTableSql(table: string, { columns, partitionBy }: TableSpec, location: string): string {
  const partitions = partitionBy.map(({ column, transform }) =>
    transform === 'identity' ? backticked(column) : `${transform}(${backticked(column)})`,
  );
  return [
    `CREATE TABLE IF NOT EXISTS ${tableName(table)} (\n  ${columns.map(columnSql).join(',\n  ')}\n)`,
    ...(partitions.length > 0 ? [`PARTITIONED BY (${partitions.join(', ')})`] : []),
    `LOCATION ${hiveString(location)}`,
    "TBLPROPERTIES ('table_type'='ICEBERG', 'format'='parquet', 'write_compression'='zstd')",
  ].join('\n');
}

export function addColumnsSql(table: string, columns: readonly Column[]): string {
  return `ALTER TABLE ${tableName(table)} ADD COLUMNS (${columns.map(columnSql).join(', ')})`;
}

export function describeColumnSql(table: string, column: Column): string {
  return `ALTER TABLE ${tableName(table)} CHANGE COLUMN ${backticked(column.name)} ${columnSql(column)}`;
}

/** Glue takes a comment of one line. */
export function commentOf({ description }: Column): string {
  return description.replace(/\s+/g, ' ');
}

/** Glue's API takes the names of a struct's fields bare. */
export function hiveType(type: DataType, quote = (name: string): string => name): string {
  switch (type.kind) {
    case 'integer':
      return 'int';
    case 'varchar':
      return 'string';
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'array':
      return `array<${hiveType(type.element, quote)}>`;
    case 'row':
      return `struct<${type.fields.map((field) => `${quote(field.name)}:${hiveType(field.type, quote)}`).join(',')}>`;
    default:
      return type.kind;
  }
}

function columnSql(column: Column): string {
  return `${backticked(column.name)} ${hiveType(column.type, backticked)} COMMENT ${hiveString(commentOf(column))}`;
}

function tableName(table: string): string {
  const { database, name } = splitTableName(table);
  return `${backticked(database)}.${backticked(name)}`;
}

function backticked(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

function hiveString(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}
