import { listed } from '../../support/wording';
import { RejectedFile, type Sample } from '../files';
import { csvReader } from './csv';
import { jsonReader } from './json';
import { PARQUET_MAGIC, parquetReader } from './parquet';
import type { Reader } from './reader';
import { xlsxReader } from './xlsx';

const READERS: Readonly<Record<string, Reader>> = {
  json: jsonReader,
  jsonl: jsonReader,
  ndjson: jsonReader,
  csv: csvReader,
  tsv: csvReader,
  txt: csvReader,
  xlsx: xlsxReader,
  parquet: parquetReader,
};

export function readerFor(path: string, { head }: Sample): Reader {
  if (head.toString('latin1', 0, 4) === PARQUET_MAGIC && head.includes(0)) return parquetReader;
  const extension = /\.([a-z]+?)(?:\.gz)?$/.exec(path.toLowerCase())?.[1];
  const reader = Object.entries(READERS).find(([name]) => name === extension)?.[1];
  if (reader) return reader;
  const known = Object.keys(READERS).map((name) => `.${name}`);
  throw new RejectedFile(`Podium does not read this kind of file. Save it as ${listed(known, 'or')}, gzipped or not.`);
}
