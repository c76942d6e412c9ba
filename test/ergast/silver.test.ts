import { loadedLake } from '../openf1/loaded-lake';
import { DIMENSIONS, race, result } from './rows';

const RESULTS = [
  result(1, 201, 1, { time: '1:30:00.500', milliseconds: 5400500 }),
  result(2, 201, 1, { position: null }),
  result(3, null, 1),
  result(4, 201, null),
  result(5, 201, 2, { constructorId: null }),
  result(6, 1, 1),
  result(7, 2, 1),
  result(8, 999, 1),
];

const lake = loadedLake(
  {
    ...DIMENSIONS,
    'a/races.csv': [race(201, { name: 'TBC' }), race(1, { year: 1949 }), race(2, { year: 2031 })],
    'b/races.csv': '201,2020,1,1,"German Grand Prix ","2020-07-05",\\N,"second"\n',
    'seasons.csv': 'year,url\n2020,page\n',
    'results.json': RESULTS,
    'sprint_results.csv': RESULTS,
    'lap_times/split_1.csv': '201,1,1,2,"1:30.100",90100\n201,1,2,2,\\N,\\N\n201,1,3,2,"x",-1\n',
    'lap_times/split_2.csv': '201,1,4,1,"1:31.000",91000\n201,1,\\N,1,"x",1\n\\N,1,5,1,"x",1\n201,\\N,6,1,"x",1\n',
    'pit_stops.json': [{ raceId: 201, driverId: 1, stop: 1, lap: 2, duration: '16:44.718', milliseconds: 1004718 }],
    'qualifying.csv': '1,201,2,2,7,3,"1:26.572"," ",\\N\n',
    'driver_standings.csv': '1,201,1,8.5,1,"1",1\n',
    'constructor_standings.csv': '1,201,2,4,2,"2",0\n',
  },
  'ergast',
);

it('keeps the latest version of each dimension row, trimmed', async () => {
  expect(await lake.rows('select name, time from ergast_silver.races where race_id = 201')).toEqual([
    ['German Grand Prix', null],
  ]);
  expect(await lake.rows('select name, latitude, longitude, altitude from ergast_silver.circuits')).toEqual([
    ['Tannenring', 50.5, 7, null],
  ]);
  expect(
    await lake.rows('select driver_name, nationality, number from ergast_silver.drivers where driver_id = 1'),
  ).toEqual([['Inés Prado', 'Argentinian', null]]);
});

it('keeps a url only for seasons', async () => {
  expect(await lake.column('select url from ergast_silver.seasons')).toEqual(['page']);
  await expect(lake.column('select url from ergast_silver.races')).rejects.toThrow(/url/);
});

describe.each(['race_results', 'sprint_results'])('%s', (table) => {
  it('describes a result, with NULL for the status that no file gives', async () => {
    const [row] = await lake.rows(`
      select season, round, race_name, circuit_name, location, country, driver_name, driver_nationality, team_name,
        team_nationality, status_description, finish_time_str, finish_time_ms, data_source, ingestion_date is not null
      from ergast_silver.${table} where result_id = 1`);
    expect(row).toEqual([
      ...[2020, 1, 'German Grand Prix', 'Tannenring', 'Tannbach', 'Germany', 'Inés Prado', 'Argentinian', 'Kestrel'],
      ...['British', null, '1:30:00.500', 5400500, 'ergast', true],
    ]);
  });

  it('keeps both rows of a shared drive, and warns of a result whose race has not arrived', async () => {
    expect(await lake.column(`select result_id from ergast_silver.${table} order by 1`)).toEqual([1, 2, 8]);
    expect(await lake.failedChecks(table)).toContain('race_arrived');
  });

  it('quarantines a result with no race, driver or constructor, or in an impossible season', async () => {
    const held = await lake.rows(`
      select json_extract_scalar(record, '$.result_id'), failure_reason from ops.quarantine
      where table_name = '${table}' order by 1`);
    expect(held).toEqual([
      ...['3', '4', '5'].map((id) => [id, expect.stringContaining('result_identified')]),
      ...['6', '7'].map((id) => [id, expect.stringContaining('season_possible')]),
    ]);
  });
});

it('joins split lap files, allowing a lap with no time but not a negative or unidentified one', async () => {
  const laps = 'select season, driver_name, lap, lap_position, lap_time_str, lap_time_ms from ergast_silver.lap_times';
  expect(await lake.rows(`${laps} order by lap`)).toEqual([
    [2020, 'Inés Prado', 1, 2, '1:30.100', 90100],
    [2020, 'Inés Prado', 2, 2, null, null],
    [2020, 'Inés Prado', 4, 1, '1:31.000', 91000],
  ]);
  expect(await lake.column("select count(*) from ops.quarantine where table_name = 'lap_times'")).toEqual([4]);
});

it.each([
  ['pit_stops', 'driver_name, stop, lap, pit_time_str, pit_time_ms', ['Inés Prado', 1, 2, '16:44.718', 1004718]],
  [
    'qualifying',
    'driver_name, team_name, position, q1, q2, q3',
    ['Hugh Penhallow', 'Delorme', 3, '1:26.572', null, null],
  ],
  ['driver_standings', 'round, driver_name, points, position, wins', [1, 'Inés Prado', 8.5, 1, 1]],
  ['constructor_standings', 'race_name, team_name, points, position', ['German Grand Prix', 'Delorme', 4, 2]],
])('names the season and the entrants in %s', async (table, columns, values) => {
  expect(await lake.rows(`select season, ${columns} from ergast_silver.${table}`)).toEqual([[2020, ...values]]);
});

it('leaves finishes uncounted in gold while there are no statuses', async () => {
  const stats = 'select races_count, wins, finished_races, dnf_count from ergast_gold.driver_season_stats';
  expect(await lake.rows(stats)).toEqual([[1, 1, null, null]]);
});
