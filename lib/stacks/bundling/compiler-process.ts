import { DuckDbSession } from '../../duckdb/session';
import { compilePipeline } from '../../project/compiler/compile';
import type { Pipeline } from '../../project/graph';
import { PodiumError } from '../../support/errors';

// Takes a project's folder and names of pipelines as arguments, and prints a CompilerReply.

export type CompilerReply = { readonly pipelines: readonly Pipeline[] } | { readonly mistakes: string };

async function compileAll([project = '', ...names]: readonly string[]): Promise<CompilerReply> {
  const session = new DuckDbSession();
  const pipelines: Pipeline[] = [];
  const mistakes: string[] = [];
  for (const name of names) {
    try {
      pipelines.push(await compilePipeline(project, name, session));
    } catch (error) {
      if (!(error instanceof PodiumError)) throw error;
      mistakes.push(error.message);
    }
  }
  await session.close();
  return mistakes.length > 0 ? { mistakes: mistakes.join('\n') } : { pipelines };
}

void compileAll(process.argv.slice(2)).then((reply) => process.stdout.write(JSON.stringify(reply)));
