import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadedLake } from './loaded-lake';
import { at, car, flatLaps, lap, meeting, on, type Row, session, timedLaps, times } from './rows';

describe('the impossible', () => {
  const lake = loadedLake({
    'meetings.json': [meeting(1), { meeting_name: 'Keyless Grand Prix' }],
    'sessions.json': [
      session(11, 'Qualifying'),
      session(12, 'Race'),
      session(13, 'Sprint'),
      session(22, 'Race'),
      session(32, 'Race', { session_key: null }),
      session(42, 'Race', { date_end: at(-1) }),
      session(52, 'Race', on('2019-12-01')),
      session(62, 'Race', on('2031-03-01')),
      session(73, 'Sprint', on('2031-03-01')),
    ],
    'drivers.json': [car(12, 99), car(12, 100), car(12, null), car(null, 5)],
    'results.json': [
      ...[11, 12, 13].flatMap((key) => [
        car(key, 99, { position: 26, points: 26 }),
        car(key, null),
        car(key, 0),
        car(key, 2, { position: 0 }),
        car(key, 3, { position: 27 }),
      ]),
      ...[12, 13].flatMap((key) => [car(key, 4, { points: -1 }), car(key, 5, { points: 26.5 })]),
      car(null, 6, { position: 1, duration: [90, 90, 90] }),
      car(null, 7, { position: 1, time: '1:30:00.000' }),
      car(73, 8, { position: 1 }),
    ],
    'laps.json': [
      lap(12, 99, 100, { lap_duration: 90 }),
      lap(null, 1, 1),
      lap(12, null, 1),
      lap(12, 1, null),
      lap(12, 1, null),
      lap(12, 100, 1),
      lap(12, 2, 0),
      lap(11, 2, 2_000_000_000),
      lap(12, 3, 1, { lap_duration: -1 }),
      lap(12, 4, 1, { lap_time: '0:00.000' }),
      lap(12, 5, 1, { lap_time: '-1:30.000' }),
      ...times(27, (driver) => timedLaps(22, driver, [90 + driver])).flat(),
    ],
    'pit.json': [
      lap(12, 99, 100, { pit_duration: 22 }),
      lap(null, 1, 1),
      lap(12, 1, null),
      lap(12, 0, 1),
      lap(12, 2, 101),
      lap(12, 3, 1, { pit_duration: 0 }),
      lap(12, 4, 1, { lane_duration: -2 }),
    ],
    'stints.json': [car(null, 1, { stint_number: 1 })],
    'starting_grid.json': [car(11, null, { position: 1 })],
    'race_control.json': [{ date: at(0), message: 'RED FLAG' }],
  });

  const resultReasons = { driver_number_possible: 1, position_possible: 2 };
  it.each([
    ['sessions_silver', { key_present: 1, ends_after_start: 1, year_possible: 2 }],
    ['drivers_silver', { key_present: 1, driver_number_possible: 1 }],
    ['qualifying_results_silver', { key_present: 2, ...resultReasons }],
    ['race_results_silver', { key_present: 2, ...resultReasons, points_possible: 2 }],
    ['sprint_results_silver', { key_present: 1, ...resultReasons, points_possible: 2, year_possible: 1 }],
    [
      'laps_silver',
      { key_present: 4, driver_number_possible: 1, lap_number_possible: 2, lap_time_possible: 3, position_possible: 1 },
    ],
    [
      'pitstops_silver',
      { stop_identified: 2, driver_number_possible: 1, lap_number_possible: 1, pit_time_possible: 2 },
    ],
    ['meetings', { meeting_identified: 1 }],
    ['drivers', { session_identified: 1 }],
    ['stints', { car_identified: 1 }],
    ['starting_grid', { car_identified: 1 }],
    ['race_control', { session_identified: 1 }],
  ])('is quarantined from %s, each row for its own reason', async (table, reasons) => {
    const held = await lake.rows(
      `select regexp_replace(failure_reason, ': [^;]*'), count(*)
        from ops.quarantine where table_name = '${table}' group by 1`,
    );
    expect(Object.fromEntries(held)).toEqual(reasons);
  });

  it.each(['drivers', 'qualifying_results', 'race_results', 'sprint_results', 'pitstops'])(
    'leaves the row at the limits in %s_silver',
    async (table) => {
      expect(await lake.column(`select driver_number from f1_silver_db.${table}_silver`)).toEqual([99]);
    },
  );

  it('is traced to its file', async () => {
    expect(
      await lake.column("select distinct source_file from ops.quarantine where table_name = 'laps_silver'"),
    ).toEqual([expect.stringMatching(/laps\.json$/)]);
  });
});

describe('the unusual', () => {
  const oddResults = (key: number): Row[] => [
    car(key, 1, { position: 1, grid_position: 27, points: 3, status: 'Finished' }),
    car(key, 2, { status: 'Puncture' }),
  ];
  const lake = loadedLake({
    'sessions.json': [
      session(11, 'Qualifying', { meeting_name: '70th Anniversary Grand Prix' }),
      session(12, 'Race', { session_type: 'Exhibition' }),
      session(13, 'Sprint'),
      session(22, 'Race'),
      ...times(101, (key) => session(1000 + key, 'Race', { year: 2023, date_end: at(181 * 60) })),
    ],
    'drivers.json': [car(12, 1, { name_acronym: 'Ash', team_name: 'Brawn' }), car(999, 1)],
    'results.json': [
      car(11, 1, { position: 1, q1: '59.999', q2: '2:00.001', q3: '59.000' }),
      car(11, 2, { position: 2, q1: '1:30.000' }),
      ...oddResults(12),
      ...oddResults(13),
      car(999, 1),
    ],
    'laps.json': [
      ...flatLaps(11, 1, [null, null, '59.999', '3:00.001', null, null, null, null, null, null]),
      ...flatLaps(12, 1, ['1:30.000', '59.999'], { compound: 'HYPERSOFT' }),
      ...times(12, (driver) => flatLaps(22, driver, [`${90 + driver}`, '90', driver === 1 ? '500' : '90'])).flat(),
      lap(22, 2, 5, { compound: 'UNKNOWN' }),
      lap(999, 1, 1),
    ],
    'pit.json': [lap(22, 1, 2, { pit_duration: 61, compound_old: 'C3', compound_new: 'C4' }), lap(999, 1, 1)],
  });

  const resultWarnings = ['grid_position_usual', 'points_follow_rules', 'positions_gained_usual', 'status_known'];
  it.each([
    ['sessions_silver', ['duration_usual', 'grand_prix_name_usual', 'season_size_usual', 'session_type_known']],
    ['drivers_silver', ['acronym_usual', 'session_arrived', 'team_known']],
    ['qualifying_results_silver', ['gap_to_pole_usual', 'q1_time_usual', 'q2_time_usual', 'q3_time_usual']],
    ['race_results_silver', [...resultWarnings, 'session_arrived'].sort()],
    ['sprint_results_silver', resultWarnings],
    [
      'laps_silver',
      [
        'compound_known',
        'gap_to_leader_usual',
        'lap_numbers_unbroken',
        'qualifying_lap_time_usual',
        'race_lap_time_usual',
        'session_arrived',
        'session_type_known',
      ],
    ],
    [
      'pitstops_silver',
      ['new_compound_known', 'old_compound_known', 'pit_time_usual', 'places_changed_usual', 'session_arrived'],
    ],
  ])('draws warnings from %s', async (table, warnings) => {
    expect(await lake.failedChecks(table)).toEqual(warnings);
  });

  it('is published all the same', async () => {
    expect(await lake.column('select count(*) from ops.quarantine')).toEqual([0]);
    expect(await lake.column('select count(*) from f1_silver_db.laps_silver')).toEqual([49]);
  });
});

describe('sessions of which none is a race or qualifying', () => {
  const lake = loadedLake({ 'sessions.json': [session(12, 'Grand Prix')] });

  it('block sessions_silver', async () => {
    expect(await lake.rows('select table_name, check_name, action from ops.check_results where not passed')).toEqual([
      ['sessions_silver', 'sessions_present', 'block'],
    ]);
  });
});

describe('a row that is repeated', () => {
  const lake = loadedLake({
    'meetings.json': [meeting(1), meeting(1)],
    'sessions.json': [session(12, 'Race'), session(12, 'Race')],
    'laps.json': [...timedLaps(12, 1, [89]), ...timedLaps(12, 1, [90]), ...timedLaps(12, 2, [90])],
  });

  it('gives way to its latest version, and so blocks nothing', async () => {
    expect(
      await lake.rows('select driver_number, lap_time_millis, is_fastest_lap from f1_silver_db.laps_silver order by 1'),
    ).toEqual([
      [1, 90_000, true],
      [2, 90_000, false],
    ]);
  });
});

// No data can trip these two, so the query itself is broken.
describe.each([
  ['one_fastest_lap', 'pace_order = 1 as', 'pace_order <= 2 as'],
  ['key_unique', '{{ latest(f1_bronze_db.laps) }}', 'f1_bronze_db.laps'],
])('a laps query that breaks %s', (check, right, wrong) => {
  const lake = loadedLake(async (lake) => {
    const file = 'openf1/silver/laps_silver.sql';
    const query = readFileSync(join(lake.project, file), 'utf8');
    cpSync(join(lake.project, 'openf1'), join(lake.folder, 'sql', 'openf1'), { recursive: true });
    lake.author({ [file]: query.replace(right, wrong) });
    await lake.land({
      'sessions.json': [session(12, 'Race')],
      'laps.json': [...timedLaps(12, 1, [90, 91]), ...timedLaps(12, 1, [90, 92])],
    });
    await lake.run('openf1');
  });

  it('is blocked', async () => {
    expect(
      await lake.column("select check_name from ops.check_results where action = 'block' and not passed"),
    ).toContain(check);
    expect(await lake.column('select count(*) from f1_silver_db.laps_silver')).toEqual([0]);
  });
});
