import { createHash } from 'node:crypto';

/** A short text that changes whenever the value does. */
export function fingerprint(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 32);
}

/** A version 8 UUID, the same each time it is asked for. */
export function derivedUuid(value: unknown): string {
  return fingerprint(value).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12})$/, '$1-$2-8$3-8$4-$5');
}
