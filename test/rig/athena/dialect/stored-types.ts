import { engineFailure } from '../errors';
import type { TrinoSession, TypeSignature } from '../trino-session';

const NEVER_STORED = ['time', 'time with time zone', 'timestamp with time zone', 'uuid', 'json', 'unknown'];

/** Views keep their columns in Glue as Hive types, so the Hive rules hold for them too. */
const RULES = {
  Iceberg: { refused: [...NEVER_STORED, 'tinyint', 'smallint', 'char'], timestampPrecision: '6' },
  Hive: { refused: NEVER_STORED, timestampPrecision: '3' },
};

type Format = keyof typeof RULES;

function isStorable(type: TypeSignature, format: Format): boolean {
  const { refused, timestampPrecision } = RULES[format];
  if (refused.includes(type.rawType)) return false;
  return type.arguments.every((argument) => {
    if (argument.kind === 'LONG') return type.rawType !== 'timestamp' || argument.value === timestampPrecision;
    return isStorable(argument.kind === 'TYPE' ? argument.value : argument.value.typeSignature, format);
  });
}

/** Fails where Trino would quietly convert a column's type and Athena may not. */
export async function checkStoredTypes(trino: TrinoSession, query: string, format: Format): Promise<void> {
  const column = (await trino.columnsOf(query)).find(({ typeSignature }) => !isStorable(typeSignature, format));
  if (column) {
    throw engineFailure('NOT_SUPPORTED', `Unsupported ${format} type: ${column.type}, for column ${column.name}`);
  }
}
