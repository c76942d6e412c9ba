import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import { link, open, rename, rm, unlink } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { codeOf } from './errors';

export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Replaces a file so that a reader, or a crash, meets the old contents or the new and never a part. */
export async function replaceFile(path: string, contents: string | Buffer): Promise<void> {
  await rename(await writeBeside(path, contents), path);
  await syncFolder(dirname(path));
}

/** Creates a whole file at once. Of several callers, exactly one gets true. */
export async function createFile(path: string, contents: string | Buffer): Promise<boolean> {
  const draft = await writeBeside(path, contents);
  try {
    await link(draft, path);
  } catch (error) {
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  } finally {
    await unlink(draft);
  }
  await syncFolder(dirname(path));
  return true;
}

export async function writeSynced(path: string, contents: string | Buffer): Promise<void> {
  const file = await open(path, 'w');
  try {
    await file.writeFile(contents);
    await file.sync();
  } finally {
    await file.close();
  }
}

export async function syncFile(path: string, flags = 'r+'): Promise<void> {
  const file = await open(path, flags);
  try {
    await file.sync();
  } finally {
    await file.close();
  }
}

export async function syncFolder(path: string): Promise<void> {
  // Windows cannot open a folder, and journals its entries anyway.
  if (process.platform !== 'win32') await syncFile(path, 'r');
}

async function writeBeside(path: string, contents: string | Buffer): Promise<string> {
  mkdirSync(dirname(path), { recursive: true });
  const draft = join(dirname(path), `.${basename(path)}.${randomUUID()}.tmp`);
  try {
    await writeSynced(draft, contents);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
  return draft;
}
