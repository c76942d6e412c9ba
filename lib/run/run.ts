import type { IngestContext } from '../ingest/context';
import type { LineageContext } from '../observe/lineage';
import type { Journal } from '../store/journal';

/** All that the steps of a run work with. A laptop and a Lambda each put one together from their own parts. */
export interface Run extends IngestContext, Pick<LineageContext, 'projectUri'> {
  readonly journal: Journal;
}
