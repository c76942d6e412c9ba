import { loadedLake } from './loaded-lake';
import { car, on, session, timedLaps, times } from './rows';

const STATUSES = Object.entries({
  'Power Unit Failure': ['Engine', 'power unit', 'ERS failure'],
  'Gearbox Failure': ['Gearbox', 'Transmission'],
  'Hydraulic Failure': ['Hydraulics', 'Brake duct', 'Brakes'],
  'Electrical Failure': ['Electrical', 'Battery'],
  Accident: ['Accident', 'Crash', 'Collision damage'],
  'Driver Error': ['Spin', 'Spun off', 'Off track'],
  'Suspension Failure': ['Suspension', 'Wheel nut'],
  'Fuel System': ['Fuel pressure', 'Oil leak'],
  Disqualified: ['Disqualified', 'DSQ', 'DSQ (fuel sample)'],
  Finished: ['Finished', 'Completed', 'Lapped', '+2 Laps'],
  Retired: ['RETIRED'],
  Dampers: ['Dampers'],
  'Spoiler damage': ['Spoiler damage'],
}).flatMap(([group, texts]) => texts.map((text) => ({ text, group })));

const flat = (meeting_name: string) => ({ meeting_key: null, meeting_name });
const inOrder = (key: number, cars: number) => times(cars, (place) => car(key, place, { position: place }));

describe('race and sprint results', () => {
  const lake = loadedLake({
    'sessions.json': [
      session(10, 'Sprint Shootout'),
      session(11, 'Qualifying'),
      session(12, 'Race'),
      session(13, 'Sprint'),
      session(21, 'Qualifying', flat('Formula 1 Miami Grand Prix 2024')),
      session(22, 'Race', flat('Formula 1 Miami Grand Prix 2024')),
      session(29, 'Qualifying', flat('Formula 1 Monaco Grand Prix 2024')),
      ...[32, 42, 52, 62].map((key) => session(key, 'Race')),
      session(72, 'Race', on('2025-06-01')),
      session(83, 'Sprint', on('2021-06-01')),
    ],
    'starting_grid.json': [
      car(11, 1, { position: 3 }),
      car(11, 2, { position: 1 }),
      car(11, 5, { position: 2 }),
      car(10, 1, { position: 7 }),
      car(21, 1, { position: 9 }),
      car(21, 2, { position: 1 }),
      car(29, 2, { position: 20 }),
    ],
    'drivers.json': [car(12, 1, { name_acronym: 'ASH', team_name: 'Haas F1 Team' })],
    'session_result.json': [
      car(12, 1, { position: 1, duration: 5504.742, gap_to_leader: 0, number_of_laps: 57 }),
      car(12, 2, { position: 2, duration: 5505.976, gap_to_leader: 1.234, number_of_laps: 57 }),
      car(12, 3, { position: 3, duration: 5567.087, number_of_laps: 57 }),
      car(12, 4, { position: 4, gap_to_leader: '+2 LAPS', number_of_laps: 55 }),
      car(12, 5, { dnf: true, number_of_laps: 3 }),
      car(12, 6, { position: 5, dnf: true, number_of_laps: 54 }),
      car(12, 7, { dns: true }),
      car(12, 8, { dsq: true }),
      car(12, 9, { dnf: false, dns: false, dsq: false, gap_to_leader: 4797.04 }),
      ...inOrder(32, 11),
      ...inOrder(42, 11),
      ...inOrder(13, 9),
      ...inOrder(83, 4),
      car(52, 1, { position: 1, points: 12.5 }),
      car(52, 2, { position: 2, points: 19 }),
      car(52, 11, { position: 11, points: 1 }),
      car(72, 1, { position: 1, points: 26 }),
    ],
    'results_flat.json': [
      car(22, 1, { position: 1, grid_position: 3, time: '1:31:44.742', status: 'Finished' }),
      car(22, 2, { position: 2, time: '+1.234', gap_to_leader: 9, status: 'Finished' }),
      car(22, 3, { position: 3, time: '+1:02.345', status: 'Finished' }),
      car(22, 4, { position: 4, time: '+2 LAPS', status: 'Lapped' }),
      car(22, 5, { grid_position: 2, status: 'Engine', dnf: true }),
      car(22, 6, { position: 5, grid_position: 0, time: '1:33:00.000' }),
      ...STATUSES.map(({ text }, index) => car(62, index + 1, { status: text })),
    ],
    'laps.json': [
      ...timedLaps(32, 1, [91]),
      ...timedLaps(32, 10, [90]),
      ...timedLaps(42, 1, [91]),
      ...timedLaps(42, 11, [90]),
      ...timedLaps(72, 1, [90]),
    ],
  });
  const select =
    (table: string) =>
    (key: number, columns: string, where = 'true') =>
      lake.rows(
        `select ${columns} from f1_silver_db.${table} where session_key = ${key} and ${where} order by driver_number`,
      );
  const race = select('race_results_silver');
  const sprint = select('sprint_results_silver');

  describe.each([
    ['API', 12],
    ['flat', 22],
  ])('in the %s shape', (_, key) => {
    it('gives the time, the gap and the laps behind', async () => {
      expect(await race(key, 'time, gap_to_winner_millis, laps_behind', 'driver_number <= 5')).toEqual([
        ['1:31:44.742', 0, 0],
        ['+1.234', 1_234, 0],
        ['+1:02.345', 62_345, 0],
        ['+2 LAPS', null, 2],
        [null, null, null],
      ]);
    });

    it("takes the grid from the row, or else from the weekend's qualifying", async () => {
      expect(await race(key, 'grid_position, positions_gained', 'driver_number in (1, 2, 3, 5)')).toEqual([
        [3, 2],
        [1, -1],
        [null, null],
        [2, null],
      ]);
    });
  });

  it("turns the API's flags into a status", async () => {
    expect(await race(12, 'standardized_status, did_start, did_retire', 'driver_number >= 4')).toEqual([
      ['Finished', true, false],
      ['Retired', true, true],
      ['Retired', true, true],
      ['Did Not Start', false, false],
      ['Disqualified', true, false],
      ['Not Classified', true, false],
    ]);
  });

  it('counts the laps that a classified retirement is short', async () => {
    expect(await race(12, 'gap_to_winner_millis, laps_behind', 'driver_number = 6')).toEqual([[null, 3]]);
  });

  it('gives an unclassified car no gap, though the source does', async () => {
    expect(await race(12, 'gap_to_winner_millis, time', 'driver_number = 9')).toEqual([[null, null]]);
  });

  it("subtracts the winner's time from a whole race time", async () => {
    expect(await race(22, 'gap_to_winner_millis', 'driver_number = 6')).toEqual([[75_258]]);
  });

  it('counts no places for a start from the pit lane, written as grid 0', async () => {
    expect(await race(22, 'grid_position, positions_gained', 'driver_number = 6')).toEqual([[0, null]]);
  });

  it('prefers a stated status to the flags', async () => {
    expect(await race(22, 'status', 'driver_number = 5')).toEqual([['Engine']]);
  });

  it('names the driver and team where it can, and keeps the result where it cannot', async () => {
    expect(await race(12, 'name_acronym, team_name', 'driver_number <= 2')).toEqual([
      ['ASH', 'Haas'],
      [null, null],
    ]);
  });

  it.each(STATUSES.map((status, index) => ({ ...status, driver: index + 1 })))(
    'groups $text as $group',
    async ({ group, driver }) => {
      expect(await race(62, 'standardized_status', `driver_number = ${driver}`)).toEqual([[group]]);
    },
  );

  describe('validated points', () => {
    it('add one for the fastest lap inside the top ten', async () => {
      expect((await race(32, 'validated_points')).flat()).toEqual([25, 18, 15, 12, 10, 8, 6, 4, 2, 2, 0]);
    });

    it('add none for the fastest lap outside it', async () => {
      expect((await race(42, 'validated_points')).flat()).toEqual([25, 18, 15, 12, 10, 8, 6, 4, 2, 1, 0]);
    });

    it('add none from 2025', async () => {
      expect(await race(72, 'points, validated_points, has_fastest_lap')).toEqual([[26, 25, true]]);
    });

    it('accept a stated bonus in the top ten when no laps are loaded, and nothing else that is stated', async () => {
      expect(await race(52, 'points, validated_points')).toEqual([
        [12.5, 25],
        [19, 19],
        [1, 0],
      ]);
    });

    it("follow the sprint's scale, which was shorter in 2021", async () => {
      expect((await sprint(13, 'validated_points')).flat()).toEqual([8, 7, 6, 5, 4, 3, 2, 1, 0]);
      expect((await sprint(83, 'validated_points')).flat()).toEqual([3, 2, 1, 0]);
    });
  });

  it("takes a sprint's grid from its own qualifying", async () => {
    expect(await sprint(13, 'grid_position, positions_gained', 'driver_number = 1')).toEqual([[7, 6]]);
  });

  it('keeps races and sprints apart', async () => {
    expect([await race(13, 'driver_number'), await sprint(12, 'driver_number')]).toEqual([[], []]);
  });
});
