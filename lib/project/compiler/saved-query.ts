import { textOf } from '../../sql/tokens';
import type { SavedQuery } from '../graph';
import type { ProjectFile } from '../project-files';
import { THIS_TABLE } from '../template';
import { expand, type PlacedToken } from './expansion';
import { readSqlFile } from './header';
import { savedQuerySettings } from './settings';
import type { Compilation } from './tables';

/** Checks a saved query against the pipeline's tables, and expands its snippets. */
export async function compileSavedQuery(
  name: string,
  file: ProjectFile,
  { vocabulary, analyst, mistakes }: Compilation,
): Promise<SavedQuery | undefined> {
  const { header, body } = readSqlFile(file, savedQuerySettings, mistakes);
  const tokens = expand(body, vocabulary, mistakes);
  if (!tokens) return undefined;

  const unfilled = tokens.filter(needsRun);
  for (const { place } of unfilled) {
    mistakes.add(
      place,
      'A saved query runs outside the pipeline, so its only placeholders are snippets. Write this out.',
    );
  }
  if (unfilled.length === 0 && (await analyst.parse(tokens, body.place))) await analyst.bind(tokens, body.place);
  return header && { name, description: header.settings.description, sql: textOf(tokens).trim() };
}

function needsRun({ part }: PlacedToken): boolean {
  return part !== undefined && ('parameter' in part || part.latest || part.table === THIS_TABLE);
}
