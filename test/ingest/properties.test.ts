import fc from 'fast-check';
import iconv from 'iconv-lite';
import { load, ORDERS, source } from './fixture';

// A run costs far more than a file, so each test draws all its files and loads them at once.
const SEED = 20240302;

async function loadEach(texts: readonly (string | Buffer)[], columns: Record<string, string>, extension = 'csv') {
  const pathOf = (index: number) => `orders_${index}.${extension}`;
  const loaded = await load(Object.fromEntries(texts.map((text, index) => [pathOf(index), text])), source(columns));
  return texts.map((_, index) => ({ rows: loaded.rowsOf(pathOf(index)), file: loaded.fileOf(pathOf(index)) }));
}

it('reads back any text, however its table is delimited, ended, decorated and encoded', async () => {
  const table = fc.record({
    names: fc.array(
      fc.string({ unit: fc.constantFrom(...'a1 ,;\t|"\'\n\ré€\\'.split('')), minLength: 1, maxLength: 6 }),
      { minLength: 1, maxLength: 5 },
    ),
    delimiter: fc.constantFrom(',', ';', '\t'),
    ends: fc.array(fc.constantFrom('\n', '\r\n', '\r'), { minLength: 1, maxLength: 2 }),
    title: fc.boolean(),
    filler: fc.constantFrom('none', 'none', 'empty', 'header'),
    encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be'),
    addBOM: fc.boolean(),
  });
  const tables = fc.sample(table, { seed: SEED, numRuns: 200 });
  const files = tables.map(({ names, delimiter, ends, title, filler, encoding, addBOM }) => {
    const header = `order_id${delimiter}customer`;
    const between = { none: [], empty: [delimiter], header: [header] }[filler];
    const rows = names.flatMap((name, index) => [`${index}${delimiter}"${name.replaceAll('"', '""')}"`, ...between]);
    const lines = [...(title ? ['Sales'] : []), header, ...rows];
    return iconv.encode(lines.map((line, index) => `${line}${ends[index % ends.length] ?? ''}`).join(''), encoding, {
      addBOM,
    });
  });
  const read = await loadEach(files, { order_id: 'integer', customer: 'varchar' });
  expect(read.map(({ rows }) => rows)).toEqual(
    tables.map(({ names }) => names.map((customer, order_id) => ({ order_id, customer }))),
  );
});

it("reads a locale's numbers and times rightly, or rejects the file for its doubt", async () => {
  const row = fc.record({
    amount: fc
      .tuple(fc.integer({ min: -9_999_999, max: 9_999_999 }), fc.constantFrom(1, 10, 1000, 10_000))
      .map(([n, by]) => n / by),
    seconds: fc.integer({ min: -2e9, max: 2e9 }),
  });
  const locale = fc.constantFrom('en-US', 'en-GB', 'de-DE', 'de-CH', 'fr-FR', 'pt-BR', 'sv-SE');
  const tables = fc.sample(fc.tuple(locale, fc.array(row, { minLength: 1, maxLength: 4 })), {
    seed: SEED,
    numRuns: 200,
  });
  const files = tables.map(([name, rows]) => {
    const delimiter = name.startsWith('en') ? ',' : ';';
    const lines = rows.map(({ amount, seconds }, index) => [
      index,
      amount.toLocaleString(name, { maximumFractionDigits: 4 }),
      new Date(seconds * 1000).toLocaleString(name, { timeZone: 'UTC' }),
    ]);
    return [['order_id', 'amount', 'at'], ...lines]
      .map((cells) => cells.map((cell) => `"${cell}"`).join(delimiter))
      .join('\n');
  });
  const read = await loadEach(files, { order_id: 'integer', amount: 'double', at: 'timestamp' });

  const isInDoubt = read.map(({ file }) => /Set (date_order|decimal_mark)/.test(file?.reason as string));
  const expected = tables.map(([, rows], index) =>
    (isInDoubt[index] ? [] : rows).map(({ amount, seconds }, order_id) => ({
      ...{ order_id, amount },
      at: new Date(seconds * 1000).toISOString().replace('T', ' ').replace('Z', ''),
    })),
  );
  expect(read.map(({ rows }) => rows)).toEqual(expected);
  expect(isInDoubt.filter(Boolean).length).toBeLessThan(tables.length / 4);
});

it.each([
  ['csv', 'order_id,customer,placed_at\r\n1,"A ""b""",13/02/2024\r\n2,Zoë,\r\n'],
  ['json', '{"data": [{"order_id": 1, "customer": "Zoë"}, {"order_id": 2, "note": {"a": [1]}}]}'],
])('loads or rejects any damaged %s, and never fails its batch', async (extension, sound) => {
  const splice = fc.tuple(
    fc.nat(sound.length),
    fc.nat(4),
    fc.constantFrom('', '"', "'", ',', '\n', '\0', '\\u0000', '\\ud800', '{', ']', '\xff'),
  );
  const files = fc
    .sample(splice, { seed: SEED, numRuns: 60 })
    .map(([at, cut, text]) => Buffer.from(sound.slice(0, at) + text + sound.slice(at + cut), 'latin1'));
  const read = await loadEach(files, ORDERS, extension);
  expect(new Set(read.map(({ file }) => file?.status))).toEqual(new Set(['loaded', 'rejected']));
  expect(read.map(({ rows }) => rows.length)).toEqual(read.map(({ file }) => file?.rows_read));
});
