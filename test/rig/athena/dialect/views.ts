import { malformed } from '../errors';
import type { Parser } from './parser';
import { parseQuery } from './queries';
import { NO_RESULT, qualified, type Statement, type Surroundings } from './statement';
import { checkStoredTypes } from './stored-types';

export function createView(parser: Parser, { database }: Surroundings, command: string): Statement {
  const view = qualified(parser.tableName(database));
  parser.expect('AS');
  const query = parseQuery(parser).sql;
  const hidden = /"\$(file_modified_time|file_size|partition|bucket)"/i.exec(query);
  if (hidden) throw malformed(`The hidden column ${hidden[0]} does not work in a view`);
  return {
    type: 'DDL',
    subtype: 'CREATE_VIEW',
    async run(trino) {
      await checkStoredTypes(trino, query, 'Hive');
      await trino.run(`${command} ${view} AS ${query}`);
      return NO_RESULT;
    },
  };
}
