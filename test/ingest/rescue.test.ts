import { load, type Loaded, parquet, source } from './fixture';

const COLUMNS = {
  order_id: 'integer',
  units: 'integer',
  amount: 'double',
  sizes: 'array(integer)',
  address: 'row(town varchar, floor integer)',
  lines: 'array(row(sku varchar, due date))',
};

/** A record, what its columns must hold, and what must be rescued. */
const CASES: Record<string, [object, object, object?]> = {
  'nothing from a sound row': [
    { units: '3', sizes: [1, null], note: null },
    { units: 3, sizes: [1, null] },
  ],
  'unknown fields': [{ 'it\'s "new"': 'a"b', extra: { a: [1] } }, {}, { 'it\'s "new"': 'a"b', extra: '{"a":[1]}' }],
  'a fraction and an infinity': [
    { units: 1.5, amount: 'inf' },
    { units: null, amount: null },
    { units: '1.5', amount: 'inf' },
  ],
  'a number out of range': [{ units: 3_000_000_000 }, { units: null }, { units: '3000000000' }],
  'a list with an unreadable item': [{ sizes: [1, 'big'] }, { sizes: [1, null] }, { sizes: '[1,"big"]' }],
  'a value that is no list': [{ sizes: 'big' }, { sizes: null }, { sizes: 'big' }],
  "nothing from Python's list": [{ sizes: '[1, None, 2.0]' }, { sizes: [1, null, 2] }],
  'nothing from a row in other letter case': [
    { address: { TOWN: 'Ayr', Floor: '2' } },
    { address: { town: 'Ayr', floor: 2 } },
  ],
  'a row with an unknown member': [
    { address: { town: 'Ayr', zip: 1 } },
    { address: { town: 'Ayr', floor: null } },
    { address: '{"town":"Ayr","zip":1}' },
  ],
  'rows in a list': [
    { lines: [{ sku: '007', due: '20240302' }, { due: 'soon' }] },
    {
      lines: [
        { sku: '007', due: '2024-03-02' },
        { sku: null, due: null },
      ],
    },
    { lines: '[{"sku":"007","due":"20240302"},{"due":"soon"}]' },
  ],
  'nothing when aliases agree': [{ amount: 2, total: '2.0' }, { amount: 2 }],
  'the alias that loses': [{ amount: 2, total: 3 }, { amount: 2 }, { total: '3' }],
  'the name that is unreadable, and takes the alias': [{ amount: 'x', total: 3 }, { amount: 3 }, { amount: 'x' }],
};

let loaded: Loaded;
beforeAll(async () => {
  loaded = await load(
    {
      'orders.json': Object.values(CASES).map(([record], order_id) => ({ order_id, ...record })),
      'orders.csv': ',order_id,units,units,\nfirst,1,2,3,\n',
      'orders.parquet': await parquet(
        `select 1 as order_id, 1.5::double as units, 'nan'::double as amount, {town: 'Ayr', floor: 2} as address, 7 as file_index`,
      ),
    },
    source(COLUMNS, 'key: [order_id]\naliases: { amount: [total] }'),
  );
});

it.each(Object.entries(CASES))('rescues %s', (name, [, columns, rescued]) => {
  const row = loaded.rowsOf('orders.json')[Object.keys(CASES).indexOf(name)];
  expect(row).toMatchObject(columns);
  expect(row?.rescued).toEqual(rescued);
});

it('rescues columns with no name, or with the name of another, by their place', () => {
  expect(loaded.rowsOf('orders.csv')).toMatchObject([
    { units: 2, rescued: { '(column 1)': 'first', 'units (column 4)': '3' } },
  ]);
});

it("rescues from Parquet's own types", () => {
  const [row] = loaded.rowsOf('orders.parquet');
  expect(row).toMatchObject({ units: null, amount: null, address: { town: 'Ayr', floor: 2 } });
  expect(row?.rescued).toEqual({ units: '1.5', file_index: '7' });
});
