import { loadedLake } from './loaded-lake';
import { car, lap, on, session, timedLaps } from './rows';

const entry = (key: number, number: number, name_acronym: string, team_name: string) =>
  car(key, number, { name_acronym, team_name });

describe('the gold tables', () => {
  const lake = loadedLake({
    'sessions.json': [
      session(91, 'Qualifying', on('2024-03-01')),
      session(92, 'Race', on('2024-03-02')),
      session(23, 'Sprint', on('2024-04-01')),
      session(22, 'Race', on('2024-04-02')),
      session(32, 'Race', on('2025-03-02')),
      session(42, 'Race', on('2025-04-02')),
      session(52, 'Race', on('2026-04-02')),
    ],
    'drivers.json': [
      ...[91, 92, 22, 23].flatMap((key) => [entry(key, 1, 'ASH', 'Ferrari'), entry(key, 2, 'BIR', 'McLaren')]),
      entry(92, 38, 'CED', 'Ferrari'),
      entry(22, 50, 'CED', 'Haas'),
      entry(32, 1, 'ZED', 'Alpine'),
      entry(32, 2, 'ASH', 'Williams'),
    ],
    'results.json': [
      car(91, 1, { position: 2 }),
      car(91, 2, { position: 1 }),
      car(92, 1, { position: 1, grid_position: 2, points: 3 }),
      car(92, 2, { position: 2, grid_position: 1 }),
      car(92, 38, { position: 3, grid_position: 10 }),
      car(23, 2, { position: 1 }),
      car(22, 1, { position: 4, grid_position: 9 }),
      car(22, 2, { grid_position: 2, dnf: true }),
      car(22, 50, { position: 10, grid_position: 10 }),

      // Both end 2025 on 33 points, and the race with no drivers is the second.
      car(32, 1, { position: 1 }),
      car(32, 2, { position: 2 }),
      car(42, 1, { position: 6 }),
      car(42, 2, { position: 3 }),

      car(52, 44, { position: 1 }),
    ],
    'laps.json': [...timedLaps(92, 1, [91]), ...timedLaps(92, 2, [90])],
    'pit.json': [
      ...[20, 21.001, 22, 900].map((pit_duration, index) => lap(index < 2 ? 92 : 22, 1, index + 1, { pit_duration })),
      ...[25, 23, 30, null].map((pit_duration, index) => lap(92, 2, index + 1, { pit_duration })),
    ],
  });
  const season = (table: string, year: number, columns: string): Promise<unknown[][]> =>
    lake.rows(`select ${columns} from f1_gold_db.${table} where year = ${year} order by 1`);

  it("sums a person's validated points over races and sprints, and counts wins in Grands Prix only", async () => {
    expect(await season('driver_standings', 2024, 'position, name_acronym, team_name, points, wins, podiums')).toEqual([
      [1, 'ASH', 'Ferrari', 37, 1, 1],
      [2, 'BIR', 'McLaren', 27, 0, 1],
      [3, 'CED', 'Haas', 16, 0, 1],
    ]);
  });

  it('gives points to the team driven for that day', async () => {
    expect(await season('constructor_standings', 2024, 'position, team_name, points, wins, podiums')).toEqual([
      [1, 'Ferrari', 52, 1, 2],
      [2, 'McLaren', 27, 0, 1],
      [3, 'Haas', 1, 0, 0],
    ]);
  });

  it('knows a driver by number in a race with no drivers, and settles a tie by the better results', async () => {
    expect(await season('driver_standings', 2025, 'position, name_acronym, points')).toEqual([
      [1, 'ZED', 33],
      [2, 'ASH', 33],
    ]);
  });

  it('holds points whose team is unknown outside the ranking', async () => {
    expect(await season('constructor_standings', 2025, 'team_name, position, points')).toEqual([
      ['Alpine', 1, 25],
      ['Unknown', null, 23],
      ['Williams', 2, 18],
    ]);
  });

  it('lists the number of a driver whom the season never names, and warns', async () => {
    expect(await season('driver_standings', 2026, 'name_acronym, points')).toEqual([['#44', 25]]);
    expect(await lake.failedChecks('driver_standings')).toEqual(['acronym_usual']);
    expect(await lake.failedChecks('constructor_standings')).toEqual(['team_known']);
  });

  it('averages the grid over every start and the finish over classified ones', async () => {
    const columns = 'name_acronym, races, avg_grid_position, avg_finish_position, positions_gained, retirements';
    expect(await season('driver_performance', 2024, columns)).toEqual([
      ['ASH', 2, 5.5, 2.5, 6, 0],
      ['BIR', 2, 1.5, 2, -1, 1],
      ['CED', 2, 10, 6.5, 7, 0],
    ]);
  });

  it('counts poles and fastest laps, and finds the exact median of an even or odd number of stops', async () => {
    expect(await season('driver_performance', 2024, 'name_acronym, poles, fastest_laps, median_pit_duration')).toEqual([
      ['ASH', 0, 0, 21.5005],
      ['BIR', 1, 1, 25],
      ['CED', null, 0, null],
    ]);
  });
});
