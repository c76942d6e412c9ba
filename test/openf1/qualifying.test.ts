import { loadedLake } from './loaded-lake';
import { car, session } from './rows';

const TIME_TEXTS: [string, number | null][] = [
  ['1:29.123', 89_123],
  ['89.123', 89_123],
  ['1:29:123', 89_123],
  ['1:29.1', 89_100],
  ['1:29', 89_000],
  [' 1:04.005 ', 64_005],
  ['1.001', 1_001],
  ['+1.234', 1_234],
  ['+1:02.345', 62_345],
  ['1:31:44.742', 5_504_742],
  ['1:31:44', 5_504_000],
  ['DNF', null],
  ['1:29.123.4', null],
  ['99999999999999999999', null],
  ['', null],
];

describe('qualifying_results_silver', () => {
  const lake = loadedLake({
    'sessions.json': [...[11, 21, 31, 41].map((key) => session(key, 'Qualifying')), session(10, 'Sprint Qualifying')],
    'session_result.json': [
      car(11, 1, { position: 1, duration: [90.5, 89.9, 89.4] }),
      car(11, 2, { position: 2, duration: [90.6, 89.1, 89.628] }),
      car(11, 3, { position: 3, duration: [90.031, 90.2, null] }),
      car(11, 4, { position: 4, duration: [91, null, null] }),
      car(11, 5, { position: null, duration: [null, null, null] }),
      car(11, 0, { position: 1, duration: [80, 80, 80] }),
      car(10, 1, { position: 1, duration: [90, 90, 90] }),
    ],
    'results_flat.json': [
      car(21, 1, { position: 1, q1: '1:30.500', q2: '1:29.900', q3: '1:29.400', duration: [70, 70, 70] }),
      car(21, 2, { position: 2, q1: '1:30.600', q2: '1:29.100', q3: '1:29.628' }),
      car(21, 3, { position: 3, q1: '1:30.031', q2: '1:30.200', q3: '' }),
      car(21, 4, { position: 4, q1: '1:31.000' }),
      car(21, 5),
      ...TIME_TEXTS.map(([q1], index) => car(31, index + 1, { q1 })),
    ],
    'session_result_pandas.csv': 'session_key,driver_number,position,duration\n41,1,1.0,"[90.031, 89.5, None]"\n',
  });
  const results = (key: number, columns: string, where = 'true'): Promise<unknown[][]> =>
    lake.rows(`select ${columns} from f1_silver_db.qualifying_results_silver
      where session_key = ${key} and ${where} order by driver_number`);

  describe.each([
    ['API', 11],
    ['flat', 21],
  ])('in the %s shape', (_, key) => {
    it('names the last segment with a time', async () => {
      expect((await results(key, 'qualifying_status')).flat()).toEqual(['Q3', 'Q3', 'Q2', 'Q1', 'DNQ']);
    });

    it('finds the fastest time among the segments that have one', async () => {
      const fastest = await results(key, 'fastest_qualifying_time_millis');
      expect(fastest.flat()).toEqual([89_400, 89_100, 90_031, 91_000, null]);
    });

    it("measures the gap to the pole-sitter's time in the driver's last segment", async () => {
      expect((await results(key, 'gap_to_pole_millis')).flat()).toEqual([0, 228, 300, 500, null]);
    });
  });

  it('reads the list of times as pandas writes it', async () => {
    expect(await results(41, 'q1_time_millis, q2_time_millis, q3_time_millis')).toEqual([[90_031, 89_500, null]]);
  });

  it('leaves out sprint qualifying', async () => {
    expect(await results(10, 'driver_number')).toEqual([]);
  });

  it.each(TIME_TEXTS.map(([text, millis], index) => ({ text, millis, driver: index + 1 })))(
    'reads "$text" as $millis',
    async ({ millis, driver }) => {
      expect(await results(31, 'q1_time_millis', `driver_number = ${driver}`)).toEqual([[millis]]);
    },
  );
});
