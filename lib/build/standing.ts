import type { Verdict } from '../checks/verdicts';
import { quarantineTableOf } from '../ops/quarantine';
import type { Table } from '../project/graph';
import { type BuildContext, rulesOf } from './context';
import { currentSnapshots, initialState, readState, type Snapshots, type TableState } from './table-state';

/** Where a table stands before a run builds it. */
export interface Standing<Extra = unknown> {
  readonly state: TableState<Extra>;
  readonly snapshots: Snapshots;
  /** Why all of its rows must be gone through again, if they must. */
  readonly wholeBecause?: string;
}

/** Runs no statement. */
export async function standingOf<Extra>(context: BuildContext, table: Table): Promise<Standing<Extra>> {
  const [facts, held, snapshots, kept] = await Promise.all([
    context.engine.describe(table.id),
    context.engine.describe(quarantineTableOf(table.id)),
    currentSnapshots(context.engine, table.id),
    readState<Extra>(context, table.id),
  ]);
  const present = { snapshots, columns: (facts ?? held)?.columns.map(({ name }) => name) ?? [] };
  if (!facts || !kept) {
    return { state: { ...initialState(context.id), ...present }, snapshots, wholeBecause: 'it has not been built yet' };
  }
  if (kept.isPublishing) return { state: kept, snapshots, wholeBecause: 'its last publication was interrupted' };
  if (snapshots.table !== kept.snapshots.table || snapshots.quarantine !== kept.snapshots.quarantine) {
    // What was done to it is unknown, so the tables downstream start afresh too.
    const state = { ...kept, ...present, version: context.id, changes: [] };
    return { state, snapshots, wholeBecause: 'something other than Podium changed it' };
  }
  if (kept.rules === rulesOf(table, context)) return { state: kept, snapshots };
  const wholeBecause = kept.rules === null ? 'it has not been built yet' : 'its SQL, checks or parameters changed';
  return { state: kept, snapshots, wholeBecause };
}

/** The verdicts that blocked this very attempt before, which spares making it again. */
export function blockedBefore({ blocked }: TableState, attempt: string): readonly Verdict[] | undefined {
  return blocked?.attempt === attempt ? blocked.verdicts : undefined;
}
