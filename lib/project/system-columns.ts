import type { Column } from '../sql/types';

export const SOURCE_FILE = '_source_file';
export const SOURCE_ROW = '_source_row';
export const SOURCE_MODIFIED_AT = '_source_modified_at';
export const INGESTED_AT = '_ingested_at';
export const RUN_ID = '_run_id';
export const RESCUED_DATA = '_rescued_data';
export const CREATED = 'created_timestamp';
export const UPDATED = 'updated_timestamp';

/** Where a row came from, as against what it says. */
export const PROVENANCE: readonly string[] = [SOURCE_FILE, SOURCE_ROW, SOURCE_MODIFIED_AT, INGESTED_AT, RUN_ID];

export const SOURCE_COLUMNS: readonly Column[] = [
  { name: SOURCE_FILE, type: { kind: 'varchar' }, description: 'The landed file, from the landing folder.' },
  { name: SOURCE_ROW, type: { kind: 'bigint' }, description: "The record's place in its file, from 1." },
  { name: SOURCE_MODIFIED_AT, type: { kind: 'timestamp' }, description: 'When the file was last written.' },
  { name: INGESTED_AT, type: { kind: 'timestamp' }, description: 'When the run that loaded the file began.' },
  { name: RUN_ID, type: { kind: 'varchar' }, description: 'The run that loaded the file; see ops.runs.' },
  { name: RESCUED_DATA, type: { kind: 'varchar' }, description: 'Unknown fields and unreadable values, as JSON.' },
];

export const AUDIT_COLUMNS: readonly Column[] = [
  { name: CREATED, type: { kind: 'timestamp' }, description: 'When the row was first published.' },
  { name: UPDATED, type: { kind: 'timestamp' }, description: 'When a value in the row last changed.' },
];
