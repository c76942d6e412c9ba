import { toDuckDb } from '../duckdb/dialect';
import type { Parameter, SourceTable } from '../project/graph';
import type { ParameterValues } from '../project/parameters';
import { parametersIn, render } from '../project/template';
import { identifier, stringLiteral } from '../sql/quoting';
import { typeSql } from '../sql/types';

/** A map of the parameters that a row's file was loaded with. No declared column can have this name. */
export const FILE_PARAMETERS = identifier('file parameters');

/** The values of the parameters that the source's defaults use. The ledger keeps them with each file. */
export function stampsOf({ fields }: SourceTable, values: ParameterValues): ParameterValues | undefined {
  const used = fields.flatMap((field) => parametersIn(field.default ?? []));
  if (used.length === 0) return undefined;
  return Object.fromEntries(Object.entries(values).filter(([name]) => used.includes(name)));
}

/** Fills the NULLs in `rows`, which is a DuckDB SELECT of the source's columns and FILE_PARAMETERS. */
export function withDefaults({ fields }: SourceTable, parameters: readonly Parameter[], rows: string): string {
  const parameter = (name: string): string => {
    const type = parameters.find((one) => one.name === name)?.type ?? { kind: 'varchar' };
    return `cast(${FILE_PARAMETERS}[${stringLiteral(name)}] as ${typeSql(type)})`;
  };
  const filled = fields.flatMap(({ name, type, default: template }) => {
    if (!template) return [];
    const value = toDuckDb(
      `cast((${render(template, { parameter, table: ({ table }) => table })}\n) as ${typeSql(type)})`,
    );
    const kept = type.kind === 'timestamp' ? `date_trunc('millisecond', ${value})` : value;
    return [`coalesce(${identifier(name)}, ${kept}) as ${identifier(name)}`];
  });
  const replacing = filled.length > 0 ? ` replace (${filled.join(', ')})` : '';
  return `select * exclude (${FILE_PARAMETERS})${replacing} from (${rows})`;
}
