import type { Audit } from '../build/audit';
import { settle, type Settlement, stage } from '../build/batch';
import type { BuildContext } from '../build/context';
import { EVERY_ROW } from '../build/scope';
import type { Snapshots, TableState } from '../build/table-state';
import { quarantineTableOf } from '../ops/quarantine';
import type { SourceTable } from '../project/graph';
import { identifier, tableSql } from '../sql/quoting';
import { literal } from '../sql/values';
import type { Journal } from '../store/journal';
import { type Ledger, type LedgerEntry, logLedger, withEntries } from './ledger';
import type { SourcePlan } from './plan-source';

/**
 * Puts a source's rows through its checks again without their files, which may be gone. Rows move between bronze and
 * quarantine as the rules now say. It starts from the last finished publication, so it also undoes an interrupted one.
 */
export async function recheck(
  context: BuildContext,
  steps: Journal,
  source: SourceTable,
  plan: SourcePlan,
): Promise<Settlement<Ledger>> {
  const select = lastPublishedRows(source, plan.state, plan.snapshots);
  const staged = await steps.once('stage', () => stage(context, source, { pass: 'recheck', select, reads: 'lake' }));
  return settle(
    context,
    steps,
    { table: source, staged, scope: EVERY_ROW },
    {
      ...plan,
      // A waiting file may be what mends the table, and its own audit judges the whole.
      canBlock: (found) => plan.batches.length === 0 || found.table.inserted > 0,
      finish: async (state, found) => {
        const ledger = recounted(context, state.ledger ?? [], found);
        await logLedger(context, source, ledger);
        return { ...state, ledger };
      },
    },
  );
}

function lastPublishedRows(source: SourceTable, { snapshots, columns }: TableState, current: Snapshots): string {
  const selected = (known: readonly string[]): string =>
    source.columns
      .map(({ name, type }) => (known.includes(name) ? '' : `${literal(null, type)} as `) + identifier(name))
      .join(', ');
  const branch = (table: string, part: keyof Snapshots): string[] => {
    const snapshot = snapshots[part];
    if (snapshot === null) return [];
    const asOf = snapshot === current[part] ? '' : ` for version as of ${snapshot}`;
    return [`select ${selected(columns)} from ${tableSql(table)}${asOf}`];
  };
  const branches = [...branch(source.id, 'table'), ...branch(quarantineTableOf(source.id), 'quarantine')];
  return branches.join(' union all ') || `select ${selected([])} where false`;
}

/** Rows of a file that the ledger has lost get an entry, so that the file replaces them when it is read again. */
function recounted({ id, startedAt }: BuildContext, ledger: Ledger, { files }: Audit): Ledger {
  const known = new Map(ledger.map((entry) => [entry.path, entry]));
  const unknown = {
    size: 0,
    modifiedAt: startedAt,
    stamp: '',
    hash: '',
    reading: '',
    runId: id,
    ingestedAt: startedAt,
  };
  const entries = files.map((counts): LedgerEntry => ({
    status: 'loaded',
    ...unknown,
    ...known.get(counts.path),
    ...counts,
  }));
  return withEntries(ledger, entries);
}
