import { fileList } from '../../duckdb/session';
import { stringLiteral } from '../../sql/quoting';
import { RejectedFile, SAVE_AGAIN } from '../files';
import { filesIn, type Reader, TEXT } from './reader';

/** An array of objects, or objects one after another: JSON Lines, or a single one. */
export const jsonReader: Reader = {
  layoutOf({ head, tail }) {
    const first = head.toString('latin1', 0, 4096).trimStart().charAt(0);
    const last = tail
      .toString('latin1', Math.max(0, tail.length - 4096))
      .trimEnd()
      .at(-1);
    if (first === '' && last === undefined) return undefined;
    if (first !== '[' && first !== '{') {
      throw new RejectedFile(`It is not JSON in UTF-8: it starts with neither [ nor {. ${SAVE_AGAIN}`);
    }
    if (last !== (first === '[' ? ']' : '}'))
      throw new RejectedFile(`Its JSON is cut off before the end. ${SAVE_AGAIN}`);
    return first === '[' ? 'array' : 'unstructured';
  },

  async scan(workspace, paths, layout) {
    const table = await workspace.hold(`
      select file_index, record from read_json(
        ${fileList(paths)}, format = '${layout}', records = false, columns = {record: 'map(varchar, varchar)'},
        compression = 'uncompressed', hive_partitioning = false
      )`);
    const files = await filesIn(workspace, table, paths, 'list_distinct(flatten(list(distinct map_keys(record))))');
    const names = [...new Set(files.flatMap(({ fieldNames }) => fieldNames))].sort();
    const fields = names.map((name, index) => ({ name, column: `field_${index}`, type: TEXT }));
    const columns = fields.map(({ name, column }) => `, record[${stringLiteral(name)}] as ${column}`).join('');
    return [{ select: `select file_index, rowid as row_index${columns} from ${table}`, fields, files, isLazy: false }];
  },

  explain({ message }) {
    const record = /(?:record\/value|line) (\d+)/.exec(message)?.[1];
    const where = record === undefined ? '' : ` near record ${record}`;
    if (/maximum_object_size/.test(message))
      return 'One of its records is over 16 MB. Save it with a record for each row.';
    if (/unique|duplicate/i.test(message)) return `A record${where} has the same field twice. Remove one.`;
    if (/transform|Expected OBJECT/i.test(message))
      return `A record${where} is not a JSON object. Save each row as one.`;
    return `Its JSON is malformed or cut off${where}. ${SAVE_AGAIN}`;
  },
};
