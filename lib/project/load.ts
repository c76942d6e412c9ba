import { statSync } from 'node:fs';
import type { DuckDbSession } from '../duckdb/session';
import { readJson, stateKey, type Store } from '../store/store';
import { fingerprint } from '../support/fingerprint';
import { VERSION } from '../support/package';
import type { Pipeline } from './graph';
import { readPipelineFiles } from './project-files';

export interface LoadedPipeline {
  readonly pipeline: Pipeline;
  /** Keeps the graph in the lake, so that the next run of the same files need not compile them. */
  readonly keep: () => Promise<void>;
}

interface KeptGraph {
  readonly compiledFrom: string;
  readonly pipeline: Pipeline;
}

/** The pipeline's graph: the one that the lake keeps if the files are the same, else a newly compiled one. */
export async function loadPipeline(
  project: string,
  name: string,
  { store, session }: { store: Store; session: DuckDbSession },
): Promise<LoadedPipeline> {
  const files = readPipelineFiles(project, name);
  // This module's own time stands for the build of the compiler.
  const compiledFrom = fingerprint([VERSION, statSync(__filename).mtimeMs, files]);
  const key = stateKey(name, 'graph.json');
  const kept = await readJson<KeptGraph>(store, key).catch(() => undefined);
  if (kept?.compiledFrom === compiledFrom) return { pipeline: kept.pipeline, keep: () => Promise.resolve() };

  const { compilePipeline } = await import('./compiler/compile');
  const pipeline = await compilePipeline(project, name, session);
  return { pipeline, keep: () => store.write(key, JSON.stringify({ compiledFrom, pipeline } satisfies KeptGraph)) };
}
