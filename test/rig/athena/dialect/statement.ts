import type { Result, TrinoSession } from '../trino-session';

/** An Athena statement that was accepted, as work for Trino. */
export interface Statement {
  readonly type: 'DDL' | 'DML';
  readonly subtype: string;
  run(trino: TrinoSession): Promise<Result>;
}

export interface Surroundings {
  readonly database: string;
  /** Where a Hive CTAS writes if it names no location. */
  readonly defaultTableLocation: string;
  readonly locationIsEnforced: boolean;
}

export const NO_RESULT: Result = { columns: [], rows: [] };

/** DDL that Trino runs as one or more statements. */
export function definition(subtype: string, ...steps: string[]): Statement {
  return {
    type: 'DDL',
    subtype,
    async run(trino) {
      for (const step of steps) await trino.run(step);
      return NO_RESULT;
    },
  };
}

export interface TableName {
  readonly database: string;
  readonly table: string;
}

export const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;
export const qualified = ({ database, table }: TableName): string => `${identifier(database)}.${identifier(table)}`;
export const arrayOf = (texts: readonly string[]): string => `ARRAY[${texts.map(literal).join(', ')}]`;
