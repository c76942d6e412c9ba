import { nullRow, toDuckDb } from '../../duckdb/dialect';
import { type DuckDbSession, SqlError } from '../../duckdb/session';
import { outsideRelations, parseSelect, type QueryNode } from '../../duckdb/syntax-tree';
import { isCode } from '../../sql/tokens';
import type { Field } from '../../sql/types';
import { literal } from '../../sql/values';
import { suggestion } from '../../support/wording';
import type { Parameter } from '../graph';
import { render, tablesIn, THIS_TABLE } from '../template';
import type { Draft } from './draft';
import { type PlacedToken, toTemplate } from './expansion';
import type { Mistakes, Place } from './mistakes';

/** DuckDB SQL with a numbered comment at the start of each line that an author wrote. */
interface Probe {
  readonly sql: string;
  placeAt(position: number | undefined): Place;
}

/** Has DuckDB parse and type SQL against empty tables, and turns its complaints into mistakes with a file and line. */
export class SqlAnalyst {
  constructor(
    private readonly session: DuckDbSession,
    /** Undefined for a table whose header has mistakes. */
    private readonly drafts: ReadonlyMap<string, Draft | undefined>,
    private readonly parameters: readonly Parameter[],
    private readonly mistakes: Mistakes,
  ) {}

  /** The tree of a SELECT that reads only the pipeline's tables. */
  async parse(tokens: readonly PlacedToken[], start: Place): Promise<QueryNode | undefined> {
    const probe = this.probe('', tokens, start, (table) => table);
    const tree = await this.attempt(probe, () => parseSelect(this.session, probe.sql));
    const unknown = outsideRelations(tree ?? { type: '' }).filter(
      ({ name }) => !this.drafts.has(name) && name !== THIS_TABLE,
    );
    for (const { name, position } of unknown) {
      this.mistakes.add(probe.placeAt(position), `Unknown table ${name}. ${suggestion(name, [...this.drafts.keys()])}`);
    }
    return unknown.length === 0 ? tree : undefined;
  }

  /** The names of the columns that a SELECT returns, if it is sound. `own` are the columns of `{{ this }}`. */
  async bind(tokens: readonly PlacedToken[], start: Place, own: readonly Field[] = []): Promise<string[] | undefined> {
    const probe = this.bindingProbe(tokens, start, own);
    const columns = probe && (await this.attempt(probe, () => this.session.rows<{ column_name: string }>(probe.sql)));
    return columns?.map((column) => column.column_name.toLowerCase());
  }

  /** Whether a SELECT is sound, with no report. */
  async binds(tokens: readonly PlacedToken[], start: Place, own: readonly Field[]): Promise<boolean> {
    const probe = this.bindingProbe(tokens, start, own);
    return probe !== undefined && this.session.read(probe.sql).then(Boolean, () => false);
  }

  private bindingProbe(tokens: readonly PlacedToken[], start: Place, own: readonly Field[]): Probe | undefined {
    if (tablesIn(toTemplate(tokens)).some((table) => !this.drafts.get(table))) return undefined;
    return this.probe('describe ', tokens, start, (table) => `(${nullRow(this.drafts.get(table)?.columns ?? own)})`);
  }

  private probe(prefix: string, tokens: readonly PlacedToken[], start: Place, relation: (id: string) => string): Probe {
    const places: Place[] = [];
    const marked = toTemplate(tokens, (token) =>
      isCode(token) && token.place !== places.at(-1) ? `/*@${places.push(token.place) - 1}*/` : '',
    );
    const filled = render(marked, {
      table: ({ table }) => relation(table),
      parameter: (name) => literal(null, this.parameters.find((one) => one.name === name)?.type ?? { kind: 'varchar' }),
    });
    const sql = prefix + toDuckDb(filled);
    return {
      sql,
      placeAt: (position = 0) => {
        const markers = Buffer.from(sql)
          .subarray(0, position)
          .toString()
          .match(/(?<=\/\*@)\d+/g);
        return places[Number(markers?.at(-1) ?? 0)] ?? start;
      },
    };
  }

  private async attempt<Result>(probe: Probe, action: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof SqlError)) throw error;
      const lines = error.message.split('\n').filter((line) => line.trim() !== '');
      const sentences = lines.slice(0, 2).filter((line) => !/^\s*(Candidate (functions|macros)|LINE)/.test(line));
      const message = sentences.map((line) => line.trim().replace(/(?<![.?!])$/, '.')).join(' ');
      this.mistakes.add(probe.placeAt(error.position), message.charAt(0).toUpperCase() + message.slice(1));
      return undefined;
    }
  }
}
