import type { Ledger, LedgerEntry } from './ledger';
import { type OpenedFile, rejected } from './open-files';
import type { Scan } from './readers/reader';
import type { ProvenancedFile } from './typed-rows';

/** What is becoming of each file in a batch while it is read. */
export class FileOutcomes {
  rejections = 0;
  private readonly byPath: Map<string, LedgerEntry>;
  private readonly pathsByLocalPath: Map<string, string>;

  constructor(
    private readonly opened: readonly OpenedFile[],
    private readonly known: ReadonlyMap<string, LedgerEntry>,
  ) {
    this.byPath = new Map(opened.map(({ entry }) => [entry.path, entry]));
    this.pathsByLocalPath = new Map(
      opened.flatMap(({ entry, contents }) => (contents ? [[contents.localPath, entry.path]] : [])),
    );
  }

  /** The files of a scan that have not been rejected. */
  standingIn({ files }: Scan): ProvenancedFile[] {
    return files.flatMap((file) => {
      const entry = this.entryAt(file.localPath);
      return entry.status === 'loaded' ? [{ ...file, entry }] : [];
    });
  }

  /** Notes how many rows a file has, or rejects it if there is a reason to. */
  settle({ localPath, entry, rows }: ProvenancedFile, reason: string | undefined): void {
    if (reason === undefined) this.byPath.set(entry.path, { ...entry, rows });
    else this.reject(localPath, reason);
  }

  reject(localPath: string, reason: string): void {
    const entry = this.entryAt(localPath);
    this.byPath.set(entry.path, rejected(entry, this.known.get(entry.path), reason));
    this.rejections++;
  }

  entries(): Ledger {
    return [...this.byPath.values()];
  }

  /** The paths whose earlier rows give way. */
  replaced(): string[] {
    return this.opened
      .filter(({ isNews, entry: { path } }) => isNews && this.byPath.get(path)?.status !== 'rejected')
      .map(({ entry }) => entry.path)
      .filter((path) => (this.known.get(path)?.rows ?? 0) > 0);
  }

  private entryAt(localPath: string): LedgerEntry {
    const entry = this.byPath.get(this.pathsByLocalPath.get(localPath) ?? '');
    if (!entry) throw new Error(`${localPath} is not in the batch`);
    return entry;
  }
}
