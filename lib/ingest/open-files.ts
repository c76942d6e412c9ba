import type { SourceTable } from '../project/graph';
import { codeOf } from '../support/errors';
import type { IngestContext } from './context';
import { stampsOf } from './defaults';
import { contentHash, RejectedFile, sample, unpacked } from './files';
import type { LandedFile } from './landing';
import type { Ledger, LedgerEntry } from './ledger';
import { readerFor } from './readers/formats';
import type { Reader } from './readers/reader';

/** A landed file whose bytes have been seen, with the ledger entry that it will get if nothing more goes wrong. */
export interface OpenedFile {
  readonly entry: LedgerEntry;
  /** False for a file that was only touched. */
  readonly isNews: boolean;
  /** Absent if there are no rows to read. */
  readonly contents?: { readonly localPath: string; readonly reader: Reader; readonly layout: string };
}

export async function openFiles(
  context: IngestContext,
  source: SourceTable,
  files: readonly LandedFile[],
  { ledger, ingestedAt, scratchFolder }: { ledger: Ledger; ingestedAt: string; scratchFolder: string },
): Promise<OpenedFile[]> {
  const known = new Map(ledger.map((entry) => [entry.path, entry]));
  const parameters = stampsOf(source, context.parameters);
  const opened: OpenedFile[] = [];
  for (const file of files) {
    const { path, size, modifiedAt, stamp } = file;
    const before = known.get(path);
    const unread = { rows: 0, quarantined: 0, rescued: 0, hash: '', runId: context.id, ingestedAt, parameters };
    let entry: LedgerEntry = { path, size, modifiedAt, stamp, status: 'loaded', reading: source.reading, ...unread };
    try {
      const bytes = sample(await context.landing.fetch(file, scratchFolder));
      entry = { ...entry, hash: await contentHash(bytes) };
      if (before?.hash === entry.hash && before.status !== 'duplicate') {
        if (before.reading === source.reading) {
          opened.push({ entry: { ...before, stamp }, isNews: false });
          continue;
        }
        // Read again for a change to the source, it keeps its place among the versions of each key, and its stamps.
        entry = { ...entry, modifiedAt: before.modifiedAt, runId: before.runId, ingestedAt: before.ingestedAt };
        entry = { ...entry, parameters: stampsOf(source, { ...context.parameters, ...before.parameters }) };
      }
      const plain = await unpacked(bytes, scratchFolder);
      const reader = readerFor(path, plain);
      const layout = reader.layoutOf(plain, source);
      const contents = layout === undefined ? undefined : { localPath: plain.localPath, reader, layout };
      opened.push({ entry, isNews: true, contents });
    } catch (error) {
      if (codeOf(error) === 'ENOENT') continue;
      const isForbidden = codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM';
      if (!isForbidden && !(error instanceof RejectedFile)) throw error;
      const reason = error instanceof RejectedFile ? error.message : 'It may not be read. Change its permissions.';
      opened.push({ entry: rejected(entry, before, reason), isNews: true });
    }
  }
  return source.versionKey.length > 0 ? opened : skippingCopies(opened, known);
}

/** The rows of an earlier version of the file stay where they are. */
export function rejected(entry: LedgerEntry, before: LedgerEntry | undefined, reason: string): LedgerEntry {
  const { rows = 0, quarantined = 0, rescued = 0 } = before ?? {};
  return { ...entry, status: 'rejected', reason, rows, quarantined, rescued };
}

/** With no key to tell rows apart, a copy of a file would double them. */
function skippingCopies(opened: readonly OpenedFile[], known: ReadonlyMap<string, LedgerEntry>): OpenedFile[] {
  const rewritten = new Set(opened.filter(({ isNews }) => isNews).map(({ entry }) => entry.path));
  const standing = [...known.values()].filter(({ path, status }) => status === 'loaded' && !rewritten.has(path));
  const originals = new Map(standing.map(({ hash, path }) => [hash, path]));
  return opened.map((file) => {
    const { entry } = file;
    const original = originals.get(entry.hash);
    if (!file.contents) return file;
    if (original === undefined) {
      originals.set(entry.hash, entry.path);
      return file;
    }
    const before = known.get(entry.path);
    if (before?.status === 'duplicate' && before.hash === entry.hash) {
      return { entry: { ...before, stamp: entry.stamp, reading: entry.reading }, isNews: false };
    }
    return {
      entry: { ...entry, status: 'duplicate', reason: `It is a copy of ${original}, byte for byte.` },
      isNews: true,
    };
  });
}
