import { notImplemented } from '../errors';
import { columnSql, parseColumn } from './columns';
import type { Parser } from './parser';
import { definition, identifier, literal, NO_RESULT, qualified, type Statement, type Surroundings } from './statement';
import { assignmentsToSet, assignmentsToUnset, parseProperties } from './table-properties';

function changeColumn(parser: Parser, table: string): Statement {
  parser.accept('COLUMN');
  const oldName = identifier(parser.name());
  const { name, type, comment } = parseColumn(parser);
  if (parser.sees('FIRST') || parser.sees('AFTER')) throw notImplemented('a way to reorder columns');
  const newName = identifier(name);
  return {
    type: 'DDL',
    subtype: 'ALTER_TABLE_CHANGE_COLUMN',
    async run(trino) {
      const [current, wanted] = await trino.columnsOf(`SELECT ${oldName}, CAST(NULL AS ${type}) FROM ${table}`);
      // Iceberg itself refuses any change but a widening.
      if (current?.type !== wanted?.type) {
        await trino.run(`ALTER TABLE ${table} ALTER COLUMN ${oldName} SET DATA TYPE ${type}`);
      }
      if (newName !== oldName) await trino.run(`ALTER TABLE ${table} RENAME COLUMN ${oldName} TO ${newName}`);
      if (comment !== undefined) await trino.run(`COMMENT ON COLUMN ${table}.${newName} IS ${literal(comment)}`);
      return NO_RESULT;
    },
  };
}

function changeProperties(subtype: string, table: string, assignments: string[]): Statement {
  // With nothing to store, the table must still exist.
  const step =
    assignments.length > 0
      ? `ALTER TABLE ${table} SET PROPERTIES ${assignments.join(', ')}`
      : `SELECT 1 FROM ${table} LIMIT 0`;
  return definition(subtype, step);
}

export function alterTable(parser: Parser, { database }: Surroundings): Statement {
  const table = qualified(parser.tableName(database));
  const alter = `ALTER TABLE ${table}`;
  if (parser.accept('ADD COLUMNS')) {
    const steps = parser.list(() => `${alter} ADD COLUMN ${columnSql(parseColumn(parser))}`);
    return definition('ALTER_TABLE_ADD_COLUMNS', ...steps);
  }
  if (parser.accept('DROP COLUMN')) {
    return definition('ALTER_TABLE_DROP_COLUMN', `${alter} DROP COLUMN ${identifier(parser.name())}`);
  }
  if (parser.accept('CHANGE')) return changeColumn(parser, table);
  if (parser.accept('RENAME TO')) {
    return definition('ALTER_TABLE_RENAME', `${alter} RENAME TO ${qualified(parser.tableName(database))}`);
  }
  if (parser.accept('SET TBLPROPERTIES')) {
    return changeProperties('ALTER_TABLE_SET_PROPERTIES', table, assignmentsToSet(parseProperties(parser)));
  }
  if (parser.accept('UNSET TBLPROPERTIES')) {
    const names = parser.list(() => parser.string());
    return changeProperties('ALTER_TABLE_UNSET_PROPERTIES', table, assignmentsToUnset(names));
  }
  throw parser.mismatch('ADD COLUMNS, DROP COLUMN, CHANGE, RENAME TO, SET TBLPROPERTIES or UNSET TBLPROPERTIES');
}
