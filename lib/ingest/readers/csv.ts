import { fileList } from '../../duckdb/session';
import { RejectedFile, SAVE_AGAIN } from '../files';
import { findHeader } from './header';
import { filesIn, type Reader, TEXT } from './reader';

/** Comma-separated UTF-8 with a header. Every value is read as text, so that nothing is guessed. */
export const csvReader: Reader = {
  layoutOf({ head }, source) {
    const text = head.toString('utf8').replace(/^\uFEFF/, '');
    if (text.trim() === '') return undefined;
    const first = headerOf(text);
    const isData = findHeader(source, [first])?.rowsAbove === 0;
    return JSON.stringify([isData ? findHeader(source, [first])?.names : first, !isData]);
  },

  async scan(workspace, paths, layout) {
    const [names, hasHeader] = JSON.parse(layout) as [string[], boolean];
    const fields = names.map((name, index) => ({ name, column: `field_${index}`, type: TEXT }));
    const table = await workspace.hold(`
      select file_index, * from read_csv(
        ${fileList(paths)}, columns = {${fields.map(({ column }) => `${column}: 'varchar'`).join(', ')}},
        auto_detect = false, header = ${hasHeader}, delim = ',', quote = '"', escape = '"', strict_mode = true,
        compression = 'uncompressed', hive_partitioning = false
      )`);
    const files = (await filesIn(workspace, table, paths, '[]')).map((file) => ({ ...file, fieldNames: names }));
    return [{ select: `select *, rowid as row_index from ${table}`, fields, files, isLazy: false }];
  },

  explain({ message }) {
    const line = /Error on Line: (\d+)/.exec(message)?.[1];
    const subject = line === undefined ? 'A line' : `Line ${line}`;
    const [, expected, found] = /Expected Number of Columns: (\d+) Found: (\d+)/.exec(message) ?? [];
    if (expected !== undefined && Number(found) < Number(expected)) {
      return `${subject} has ${found ?? ''} of the header's ${expected} fields, so the file may be cut off. ${SAVE_AGAIN}`;
    }
    if (expected !== undefined)
      return `${subject} has more fields than the header's ${expected}. Quote values that hold commas.`;
    if (/unterminated quote/i.test(message)) return `${subject} opens a quote and never closes it. ${SAVE_AGAIN}`;
    if (/unicode|utf-?8/i.test(message)) return `${subject} is not UTF-8. Save the file as UTF-8.`;
    return `${subject} cannot be read as CSV. Save it with commas, and the same line ending throughout.`;
  },
};

function headerOf(text: string): string[] {
  const field = /(?:"((?:[^"]|"")*)"|([^",\r\n]*))(,|\r|\n|$)/y;
  const names: string[] = [];
  for (;;) {
    const [, quoted, bare = '', end] = field.exec(text) ?? [];
    if (end === undefined)
      throw new RejectedFile(`Its first line is not a CSV header: a quote is out of place. ${SAVE_AGAIN}`);
    names.push(quoted?.replaceAll('""', '"') ?? bare);
    if (end !== ',') return names;
  }
}
