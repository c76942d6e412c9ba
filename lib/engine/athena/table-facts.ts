import { partitionSpecOf, schemaOf, type TableMetadata } from '../../iceberg/metadata';
import { toColumn, toPartitionFields } from '../../iceberg/schema';
import type { TableFacts } from '../engine';

/** Reads an Iceberg metadata file. Glue's own list of columns will not do: it keeps those that were dropped. */
export function factsFrom(metadataJson: string): TableFacts {
  // The ids exceed 2^53, so they become text before JSON.parse can round them.
  const exact = metadataJson.replace(/("(?:current-)?snapshot-id"\s*:\s*)(-?\d+)/g, '$1"$2"');
  const metadata = JSON.parse(exact) as TableMetadata;
  const schema = schemaOf(metadata);
  const snapshots = 'snapshots' in metadata ? metadata.snapshots : [];
  const current = snapshots.find((snapshot) => snapshot['snapshot-id'] === metadata['current-snapshot-id']);
  // Some versions of the engine commit an empty snapshot when they create a table.
  const isFromCreation = current?.['sequence-number'] === 1 && current.summary['total-records'] === '0';
  return {
    columns: schema.fields.map(toColumn),
    partitionBy: toPartitionFields(partitionSpecOf(metadata), schema),
    location: metadata.location,
    snapshotId: current && !isFromCreation ? String(current['snapshot-id']) : null,
    bytes: Number(current?.summary['total-files-size'] ?? 0),
  };
}
