import { invalidRequest, malformed, notImplemented } from '../errors';
import { alterTable } from './alter-table';
import { createTable } from './create-table';
import { createTableAs } from './ctas';
import { optimize, vacuum } from './maintenance';
import { Parser } from './parser';
import { read, write } from './queries';
import { definition, qualified, type Statement, type Surroundings } from './statement';
import { spell, type Token, tokenize } from './tokens';
import { createView } from './views';

const TAKE_PARAMETERS = ['SELECT', 'INSERT', 'CREATE_TABLE_AS_SELECT'];
const UNTRANSLATED = [
  ...['CREATE EXTERNAL TABLE', 'CREATE DATABASE', 'CREATE SCHEMA', 'DROP DATABASE', 'DROP SCHEMA', 'ALTER DATABASE'],
  ...['DESCRIBE', 'MSCK', 'UNLOAD', 'PREPARE', 'EXECUTE', 'DEALLOCATE'],
  ...['COLUMNS', 'CREATE', 'DATABASES', 'PARTITIONS', 'TABLES', 'TBLPROPERTIES', 'VIEWS'].map((what) => `SHOW ${what}`),
];

function isHive(tokens: readonly Token[]): boolean {
  if (['ALTER TABLE', 'DROP TABLE', 'VACUUM'].some((phrase) => spell(tokens, 0, phrase))) return true;
  // After its name, a plain CREATE TABLE lists columns, where a CTAS says WITH or AS.
  return spell(tokens, 0, 'CREATE TABLE') && tokens.find(({ text }) => /^(\(|with|as)$/i.test(text))?.text === '(';
}

function drop(parser: Parser, { database }: Surroundings, what: 'TABLE' | 'VIEW'): Statement {
  const condition = parser.accept('IF EXISTS') ? 'IF EXISTS ' : '';
  return definition(`DROP_${what}`, `DROP ${what} ${condition}${qualified(parser.tableName(database))}`);
}

function parseHive(parser: Parser, surroundings: Surroundings): Statement {
  if (parser.accept('CREATE TABLE')) return createTable(parser, surroundings);
  if (parser.accept('ALTER TABLE')) return alterTable(parser, surroundings);
  if (parser.accept('DROP TABLE')) return drop(parser, surroundings, 'TABLE');
  parser.expect('VACUUM');
  return vacuum(parser, surroundings);
}

function parseTrino(parser: Parser, surroundings: Surroundings): Statement {
  if (['SELECT', 'WITH', 'VALUES', '('].some((word) => parser.sees(word))) return read(parser, 'SELECT');
  if (parser.sees('EXPLAIN')) return read(parser, 'EXPLAIN');
  const change = ['INSERT', 'MERGE', 'UPDATE', 'DELETE'].find((word) => parser.sees(word));
  if (change) return write(parser, change);
  if (parser.accept('CREATE TABLE')) return createTableAs(parser, surroundings);
  const viewCommand = ['CREATE VIEW', 'CREATE OR REPLACE VIEW'].find((phrase) => parser.accept(phrase));
  if (viewCommand) return createView(parser, surroundings, viewCommand);
  if (parser.accept('DROP VIEW')) return drop(parser, surroundings, 'VIEW');
  if (parser.accept('OPTIMIZE')) return optimize(parser, surroundings);
  const untranslated = UNTRANSLATED.find((phrase) => parser.sees(phrase));
  throw untranslated ? notImplemented(untranslated) : parser.mismatch('a statement that Athena supports');
}

function bind(sql: string, parameters: readonly string[]): string {
  const marks = tokenize(sql, 'trino').filter(({ text }) => text === '?');
  if (marks.length !== parameters.length) {
    throw invalidRequest(`Incorrect number of parameters: expected ${marks.length} but found ${parameters.length}`);
  }
  return marks.reduceRight(
    (bound, { start, end }, index) => `${bound.slice(0, start)} ${parameters[index]} ${bound.slice(end)}`,
    sql,
  );
}

/** Turns a statement that Athena accepts into work for Trino, and throws on any other. */
export function translate(text: string, parameters: string[] | undefined, surroundings: Surroundings): Statement {
  const sql = parameters ? bind(text, parameters) : text;
  const dialect = isHive(tokenize(sql, 'trino')) ? 'hive' : 'trino';
  if (dialect === 'hive' && /^\s*\/\*/.test(sql)) throw malformed('A /* comment */ cannot lead a DDL statement');

  const parser = new Parser(sql, dialect);
  const statement = (dialect === 'hive' ? parseHive : parseTrino)(parser, surroundings);
  parser.expectEnd();
  if (parameters && !TAKE_PARAMETERS.includes(statement.subtype)) {
    throw invalidRequest(`${statement.subtype} takes no execution parameters`);
  }
  return statement;
}
