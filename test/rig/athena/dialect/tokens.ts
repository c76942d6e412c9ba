/** Athena parses table DDL as Hive and the rest as Trino. */
export type Dialect = 'hive' | 'trino';

const KINDS = ['comment', 'string', 'quoted', 'backticked', 'number', 'word', 'symbol'] as const;

export interface Token {
  readonly kind: (typeof KINDS)[number];
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

function patternFor(stringLiteral: RegExp): RegExp {
  const patterns: Record<Token['kind'], RegExp> = {
    comment: /--[^\n]*|\/\*.*?\*\//,
    string: stringLiteral,
    quoted: /"[^"]*(?:""[^"]*)*"/,
    backticked: /`[^`]*`/,
    number: /\d+\b/,
    word: /\w+/,
    symbol: /\S/,
  };
  return new RegExp(KINDS.map((kind) => `(?<${kind}>${patterns[kind].source})`).join('|'), 'gs');
}

/** Hive escapes a quote with a backslash; Trino doubles it. */
const PATTERNS = { hive: patternFor(/'[^'\\]*(?:\\.[^'\\]*)*'/), trino: patternFor(/'[^']*(?:''[^']*)*'/) };

/** Splits SQL into tokens, leaving out comments. */
export function tokenize(sql: string, dialect: Dialect): Token[] {
  return [...sql.matchAll(PATTERNS[dialect])]
    .map(({ 0: text, index, groups }) => ({
      kind: KINDS.find((kind) => groups?.[kind] !== undefined) ?? 'symbol',
      text,
      start: index,
      end: index + text.length,
    }))
    .filter(({ kind }) => kind !== 'comment');
}

/** Whether the tokens from `at` on spell a phrase, such as `FOR VERSION AS OF` or `ARRAY [`. */
export function spell(tokens: readonly Token[], at: number, phrase: string): boolean {
  return phrase.split(' ').every((word, offset) => tokens[at + offset]?.text.toUpperCase() === word);
}
