import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { stage } from '../build/batch';
import { nullRow } from '../duckdb/dialect';
import { SqlError } from '../duckdb/session';
import type { SourceTable } from '../project/graph';
import { groupBy } from '../support/collections';
import { fingerprint } from '../support/fingerprint';
import type { IngestContext } from './context';
import { withDefaults } from './defaults';
import { FileOutcomes } from './file-outcomes';
import { HeldTables } from './held-tables';
import type { LandedFile } from './landing';
import type { Ledger } from './ledger';
import { withMembers } from './members';
import { type OpenedFile, openFiles } from './open-files';
import type { Reader, Scan, Workspace } from './readers/reader';
import { mismatch, typedRows } from './typed-rows';

export interface StagedFiles {
  /** Absent if the files change no row. */
  readonly staged?: string;
  /** The ledger's new entries, each with the rows that its reader counted. */
  readonly entries: Ledger;
  /** The paths of those that were more than touched. */
  readonly news: readonly string[];
  /** The paths whose earlier rows give way. */
  readonly replaced: readonly string[];
}

interface Batch {
  readonly pass: string;
  readonly files: readonly LandedFile[];
  readonly ledger: Ledger;
  readonly ingestedAt: string;
}

interface ScannedGroup {
  readonly reader: Reader;
  readonly scan: Scan;
}

/** Faults of the machine, for which no file is to blame. */
const MACHINE_FAULT = /^(Out of Memory|INTERRUPT|FATAL|INTERNAL)|No space left|Too many open files/i;

/** Reads a batch of landed files into a staged batch. A broken file is rejected, and the rest go on. */
export async function stageFiles(context: IngestContext, source: SourceTable, batch: Batch): Promise<StagedFiles> {
  const name = `landed_${fingerprint([source.id, batch.pass])}`;
  const scratchFolder = join(context.scratchFolder, name);
  const workspace = new HeldTables(context.session, name);
  const known = new Map(batch.ledger.map((entry) => [entry.path, entry]));
  try {
    const opened = await openFiles(context, source, batch.files, { ...batch, scratchFolder });
    const files = new FileOutcomes(opened, known);
    const groups = await scanAll(workspace, opened, files);
    for (const file of groups.flatMap(({ scan }) => files.standingIn(scan))) {
      files.settle(file, mismatch(source, file));
    }

    const stageStanding = async (): Promise<string | undefined> => {
      const selects = groups
        .map(({ scan }) => ({ scan, standing: files.standingIn(scan).filter(({ rows }) => rows > 0) }))
        .flatMap(({ scan, standing }) =>
          standing.length > 0 ? typedRows(source, withMembers(source, scan), standing) : [],
        )
        .map((rows) => withDefaults(source, context.pipeline.parameters, rows));
      if (selects.length === 0 && files.replaced().length === 0) return undefined;
      await context.session.read(
        `create or replace view ${name} as ${selects.join(' union all ') || `${nullRow(source.columns)} where false`}`,
      );
      return stage(context, source, { pass: batch.pass, select: `select * from ${name}`, reads: 'landing' });
    };
    const staged = await stageStanding().catch(async (error: unknown) => {
      if (!isFileFault(error) || !(await rejectUnreadable(workspace, groups, files))) throw error;
      return stageStanding();
    });
    const news = opened.filter(({ isNews }) => isNews).map(({ entry }) => entry.path);
    return { staged, entries: files.entries(), news, replaced: files.replaced() };
  } finally {
    await workspace.dropAll();
    await rm(scratchFolder, { recursive: true, force: true });
  }
}

async function scanAll(
  workspace: Workspace,
  opened: readonly OpenedFile[],
  files: FileOutcomes,
): Promise<ScannedGroup[]> {
  const groups: ScannedGroup[] = [];
  const scanOrSplit = async (reader: Reader, layout: string, paths: readonly string[]): Promise<void> => {
    try {
      groups.push(...(await reader.scan(workspace, paths, layout)).map((scan) => ({ reader, scan })));
    } catch (error) {
      if (!isFileFault(error)) throw error;
      const half = Math.ceil(paths.length / 2);
      if (paths.length === 1) files.reject(paths.join(), reader.explain(error));
      else for (const part of [paths.slice(0, half), paths.slice(half)]) await scanOrSplit(reader, layout, part);
    }
  };
  for (const [reader, ofFormat] of groupBy(
    opened.flatMap(({ contents }) => contents ?? []),
    (file) => file.reader,
  )) {
    for (const [layout, alike] of groupBy(ofFormat, (file) => file.layout)) {
      await scanOrSplit(
        reader,
        layout,
        alike.map(({ localPath }) => localPath),
      );
    }
  }
  return groups;
}

/** Reads each file of the lazy scans through by itself. True if any proves broken. */
async function rejectUnreadable(workspace: Workspace, groups: ScannedGroup[], files: FileOutcomes): Promise<boolean> {
  const lazy = groups.filter(({ scan }) => scan.isLazy);
  const before = files.rejections;
  for (const group of lazy) {
    groups.splice(groups.indexOf(group), 1);
    for (const { localPath } of files.standingIn(group.scan)) {
      try {
        for (const scan of await group.reader.scan(workspace, [localPath], '')) {
          await workspace.session.read(`select max(hash(*columns(*))) from (${scan.select})`);
          groups.push({ reader: group.reader, scan });
        }
      } catch (error) {
        if (!isFileFault(error)) throw error;
        files.reject(localPath, group.reader.explain(error));
      }
    }
  }
  return files.rejections > before;
}

function isFileFault(error: unknown): error is SqlError {
  return error instanceof SqlError && !MACHINE_FAULT.test(`${error.kind} ${error.message}`);
}
