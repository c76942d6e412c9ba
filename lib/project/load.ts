import { statSync } from 'node:fs';
import { join } from 'node:path';
import type { DuckDbSession } from '../duckdb/session';
import { FolderStore } from '../store/folder-store';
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

/** The graphs of the built-in pipelines, which the build puts beside this module. */
const shipped = new FolderStore(join(__dirname, 'compiled'));

/** The pipeline's graph: one already compiled from the same files if there is one, as compiling takes most of a second. */
export async function loadPipeline(
  project: string,
  name: string,
  { store, session }: { store: Store; session: DuckDbSession },
): Promise<LoadedPipeline> {
  const files = fingerprint(readPipelineFiles(project, name));
  // This module's own time stands for the build of the compiler.
  const compiledFrom = fingerprint([files, VERSION, statSync(__filename).mtimeMs]);
  const key = stateKey(name, 'graph.json');
  const known = (await readGraph(shipped, `${name}.json`, files)) ?? (await readGraph(store, key, compiledFrom));
  if (known) return { pipeline: known, keep: () => Promise.resolve() };

  const pipeline = await compile(project, name, session);
  return { pipeline, keep: () => writeGraph(store, key, { compiledFrom, pipeline }) };
}

export async function shipPipeline(project: string, name: string, session: DuckDbSession): Promise<void> {
  const compiledFrom = fingerprint(readPipelineFiles(project, name));
  await writeGraph(shipped, `${name}.json`, { compiledFrom, pipeline: await compile(project, name, session) });
}

async function compile(project: string, name: string, session: DuckDbSession): Promise<Pipeline> {
  return (await import('./compiler/compile')).compilePipeline(project, name, session);
}

async function readGraph(store: Store, key: string, compiledFrom: string): Promise<Pipeline | undefined> {
  const kept = await readJson<KeptGraph>(store, key).catch(() => undefined);
  return kept?.compiledFrom === compiledFrom ? kept.pipeline : undefined;
}

function writeGraph(store: Store, key: string, graph: KeptGraph): Promise<void> {
  return store.write(key, JSON.stringify(graph));
}
