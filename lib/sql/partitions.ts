import { identifier } from './quoting';
import type { Field } from './types';
import type { TypedExpression } from './values';

export interface PartitionField {
  readonly column: string;
  readonly transform: 'identity' | 'year' | 'month' | 'day';
}

/** Reads `c`, `year(c)`, `month(c)` or `day(c)`. */
export function parsePartitionField(text: string): PartitionField {
  const [, transform, column = text] = /^(year|month|day)\(\s*(\w+)\s*\)$/.exec(text) ?? [];
  return { column, transform: (transform ?? 'identity') as PartitionField['transform'] };
}

export function partitionFieldText({ column, transform }: PartitionField): string {
  return transform === 'identity' ? column : `${transform}(${column})`;
}

/** A row's partition values as Iceberg defines them: years and months count from 1970. */
export function partitionExpressions(table: {
  readonly columns: readonly Field[];
  readonly partitionBy: readonly PartitionField[];
}): TypedExpression[] {
  return table.partitionBy.map(({ column, transform }) => {
    const sql = identifier(column);
    switch (transform) {
      case 'year':
        return { sql: `(year(${sql}) - 1970)`, type: { kind: 'integer' } };
      case 'month':
        return { sql: `((year(${sql}) - 1970) * 12 + month(${sql}) - 1)`, type: { kind: 'integer' } };
      case 'day':
        return { sql: `cast(${sql} as date)`, type: { kind: 'date' } };
      case 'identity':
        return { sql, type: table.columns.find(({ name }) => name === column)?.type ?? { kind: 'varchar' } };
    }
  });
}
