import type { Engine, TableFacts, TableSpec } from '../engine/engine';
import { partitionFieldText } from '../sql/partitions';
import { typeSql } from '../sql/types';
import { PodiumError } from '../support/errors';
import { listed } from '../support/wording';

/** Creates the table, or adds the columns that it lacks. */
export async function prepareTable(engine: Engine, spec: TableSpec): Promise<void> {
  const facts = await engine.describe(spec.id);
  if (!facts) return engine.create(spec);

  const conflicts = conflictsBetween(facts, spec);
  if (conflicts.length > 0) {
    throw new PodiumError(
      `The table in the lake no longer fits its file: ${listed(conflicts)}. Only new columns can be added in place. ` +
        `Undo the change, or drop ${spec.id} (${facts.location}) and its quarantine table to have it built afresh.`,
    );
  }
  const added = spec.columns.filter(({ name }) => !facts.columns.some((column) => column.name === name));
  if (added.length > 0) await engine.addColumns(spec.id, added);
}

function conflictsBetween(facts: TableFacts, spec: TableSpec): string[] {
  const conflicts = facts.columns.flatMap(({ name, type }) => {
    const wanted = spec.columns.find((column) => column.name === name);
    if (!wanted) return `${name} was removed`;
    return typeSql(wanted.type) === typeSql(type)
      ? []
      : `${name} went from ${typeSql(type)} to ${typeSql(wanted.type)}`;
  });
  const [was, now] = [facts, spec].map(({ partitionBy }) => partitionBy.map(partitionFieldText).join());
  return was === now ? conflicts : [...conflicts, 'its partitions changed'];
}
