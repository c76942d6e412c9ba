import { loadedLake } from '../openf1/loaded-lake';
import { DIMENSIONS, race, result, standing, STATUSES } from './rows';

const lake = loadedLake(
  {
    ...DIMENSIONS,
    ...STATUSES,
    'races.csv': [201, 202, 203, 204, 205, 211].map((raceId) => race(raceId)),
    'results.csv': [
      result(1, 201, 1, { grid: 4, points: 10, laps: 50 }),
      result(2, 202, 1, { grid: 0, position: 3, points: 0.1, statusId: 11 }),
      result(3, 203, 1, { grid: 1, position: 6, points: 0.2, statusId: 12 }),
      result(4, 204, 1, { grid: 2, position: null, points: 0 }),
      result(5, 205, 1, { constructorId: 2, position: 9, statusId: 143 }),
      result(6, 201, 3, { constructorId: 2, position: 10, statusId: 144 }),
      // Driver 2 retires having set the fastest lap, then shares driver 1's winning car.
      result(7, 211, 2, { grid: 1, position: null, points: 1, laps: 5 }),
      result(8, 211, 2, { grid: 5, points: 4, laps: 60 }),
      result(9, 211, 1, { grid: 5, points: 4 }),
    ],
    'sprint_results.csv': [result(1, 201, 1, { grid: 3, position: 2, points: 7 })],
    'qualifying.csv': [{ qualifyId: 1, raceId: 201, driverId: 1, position: 2 }],
    'lap_times.csv': [90000, 90001, 90001, null].map((milliseconds, lap) => ({
      ...{ raceId: 201, driverId: 1, lap: lap + 1 },
      milliseconds,
    })),
    'pit_stops.csv': [20000, 23001].map((milliseconds, stop) => ({ raceId: 201, driverId: 1, stop, milliseconds })),
    'driver_standings.csv': [
      standing(201, 1, 17, 1, 1),
      standing(201, 3, 0.5, 2),
      standing(202, 1, 17.1, 2, 1),
      standing(205, 1, 17.3, 3, 1),
    ],
    'constructor_standings.csv': [
      { raceId: 201, constructorId: 1, points: 17, position: 1, wins: 1 },
      { raceId: 205, constructorId: 1, points: 17.3, position: 2, wins: 1 },
    ],
  },
  'ergast',
);

describe('driver_season_stats', () => {
  const stats = (columns: string, where: string) =>
    lake.rows(
      `select ${columns} from ergast_gold.driver_season_stats where ${where} order by driver_id, constructor_id`,
    );
  const FIRST_SEAT = 'season = 2020 and driver_id = 1 and constructor_id = 1';

  it('counts a lapped car as a finisher, in either wording', async () => {
    expect(await stats('races_count, finished_races, dnf_count', 'season = 2020')).toEqual([
      [4, 3, 1],
      [1, 1, 0],
      [1, 0, 1],
    ]);
  });

  it('sums points exactly, without sprints', async () => {
    expect(await stats('total_points, points_per_race, wins, podiums', FIRST_SEAT)).toEqual([[10.3, 2.575, 1, 2]]);
  });

  it('averages without grid 0 and without unclassified races', async () => {
    const averages = 'avg_grid_position, avg_finish_position, avg_grid_vs_finish';
    expect(await stats(averages, FIRST_SEAT)).toEqual([[2.333, 3.333, -1]]);
  });

  it('takes the championship from the last round that has standings, or 0', async () => {
    expect(await stats('final_champ_points, final_champ_position, season_wins_recorded', 'season = 2020')).toEqual([
      [17.3, 3, 1],
      [17.3, 3, 1],
      [0, 0, 0],
    ]);
  });

  it('counts a shared drive as one race', async () => {
    const counts = 'races_count, wins, dnf_count, total_points';
    expect(await stats(counts, 'season = 2021 and driver_id = 2')).toEqual([[1, 1, 0, 5]]);
  });
});

it('totals a constructor, and counts a shared car as one win', async () => {
  const stats = await lake.rows(`
    select season, team_name, entries_count, team_total_points, wins, podiums, dnf_count,
      final_cons_points, final_cons_position, season_cons_wins_recorded
    from ergast_gold.constructor_season_stats order by season, constructor_id`);
  expect(stats).toEqual([
    [2020, 'Kestrel', 4, 10.3, 1, 2, 1, 17.3, 2, 1],
    [2020, 'Delorme', 2, null, 0, 0, 1, 0, 0, 0],
    [2021, 'Kestrel', 3, 9, 1, 1, 1, 0, 0, 0],
  ]);
});

describe('race_driver_features', () => {
  const features = async (columns: string, raceId: number, driverId: number) => {
    const where = `race_id = ${raceId} and driver_id = ${driverId}`;
    return (await lake.rows(`select ${columns} from ergast_gold.race_driver_features where ${where}`)).flat();
  };
  const WEEKEND = `lap_count_recorded, best_lap_ms, avg_lap_ms, pit_stop_count, avg_pit_stop_ms, total_pit_stop_ms,
    quali_best_position, sprint_grid, sprint_finish_position, sprint_points`;
  const CHAMPIONSHIP = 'champ_points_after_race, champ_position_after_race, prev_champ_points, prev_champ_position';

  it('gathers laps, stops, qualifying and the sprint', async () => {
    expect(await features(WEEKEND, 201, 1)).toEqual([4, 90000, 90000.667, 2, 21500.5, 43001, 2, 3, 2, 7]);
  });

  it('gives 0 for every unknown number', async () => {
    const columns = `${WEEKEND}, race_finish_position, race_laps, ${CHAMPIONSHIP}`;
    expect(await features(columns, 204, 1)).toEqual(Array(16).fill(0));
  });

  it('looks back exactly one round, and never into the season before', async () => {
    expect(await features(CHAMPIONSHIP, 202, 1)).toEqual([17.1, 2, 17, 1]);
    expect(await features(CHAMPIONSHIP, 205, 1)).toEqual([17.3, 3, 0, 0]);
    expect(await features(CHAMPIONSHIP, 211, 1)).toEqual([0, 0, 0, 0]);
  });

  it('gives a shared drive the best finish and the summed points', async () => {
    const columns = 'race_finish_position, grid, race_laps, status_description, race_points';
    expect(await features(columns, 211, 2)).toEqual([1, 5, 60, 'Finished', 5]);
  });
});
