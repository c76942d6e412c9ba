import { TestLake } from '../support/lake';
import type { Files } from './loaded-lake';
import { at, car, flag, lap, meeting, on, type Row, safetyCar, session, stints, timedLaps } from './rows';

/** The third weekend is in the flat shape, with no meeting key. */
const FLAT = { meeting_key: null, meeting_name: 'Formula 1 Miami Grand Prix 2025', ...on('2025-05-04') };
const RACES = [12, 22, 32];
const QUALIFYING = [11, 21, 31];

const SEASON = {
  'meetings.json': [meeting(1), meeting(2, 'Qatar Grand Prix')],
  'sessions.json': [
    ...[11, 21].map((key) => session(key, 'Qualifying')),
    ...[12, 22].map((key) => session(key, 'Race')),
    session(20, 'Sprint Qualifying'),
    session(23, 'Sprint'),
    session(31, 'Qualifying', FLAT),
    session(32, 'Race', FLAT),
  ],
  'drivers.json': [...RACES, ...QUALIFYING, 23].flatMap((key) => [
    car(key, 1, { name_acronym: 'ASH', team_name: 'Ferrari' }),
    car(key, 2, { name_acronym: 'BIR', team_name: 'McLaren' }),
  ]),
  'session_result.json': [1, 2].flatMap((driver) => [
    ...QUALIFYING.map((key) => car(key, driver, { position: driver, duration: [90, 89, 87 + driver] })),
    ...[...RACES, 23].map((key) => car(key, driver, { position: driver, gap_to_leader: driver - 1 })),
  ]),
  'starting_grid.json': [...QUALIFYING, 20].flatMap((key) => [1, 2].map((n) => car(key, n, { position: 3 - n }))),
  'laps.json': RACES.flatMap((key) => [...timedLaps(key, 1, [90, 91, 92, 93]), ...timedLaps(key, 2, [91, 91, 99, 89])]),
  'stints.json': RACES.flatMap((key) => stints(key, 2, [1, 2, 'SOFT'], [3, 4, 'HARD'])),
  'pit.json': RACES.flatMap((key) => [
    lap(key, 2, 2, { date: at(200), pit_duration: 22 }),
    lap(key, 1, 3, { date: at(290), pit_duration: 23 }),
  ]),
  'race_control.json': RACES.flatMap((key) => [safetyCar(key, 250, 'SAFETY CAR DEPLOYED'), flag(key, 300, 'CLEAR')]),
} satisfies Files;

const without = (rows: Row[], key: number): Row[] => rows.filter(({ session_key }) => session_key !== key);

/** The tables after a run for each batch. */
async function tablesAfter(...batches: Files[]): Promise<unknown> {
  const lake = await TestLake.create();
  try {
    for (const batch of batches) {
      await lake.land(batch);
      expect(await lake.run('openf1')).toMatchObject({ status: 'succeeded', error: null });
    }
    return await lake.contents('openf1');
  } finally {
    await lake.dispose();
  }
}

describe('the tables equal those of a fresh load', () => {
  const oneAtATime = Object.entries(SEASON).map(([name, rows]) => ({ [name]: rows }));
  let fresh: unknown;

  beforeAll(async () => {
    fresh = await tablesAfter(SEASON);
  });

  it('when the sources arrive one at a time, sessions early', async () => {
    expect(await tablesAfter(...oneAtATime)).toEqual(fresh);
  });

  it('when they arrive in the opposite order, so that every row waits for its session', async () => {
    expect(await tablesAfter(...oneAtATime.toReversed())).toEqual(fresh);
  });

  it('when the qualifying sessions that hold the grids, and a sprint, arrive late', async () => {
    const isRace = ({ session_name }: Row): boolean => session_name === 'Race';
    const early = { ...SEASON, 'sessions.json': SEASON['sessions.json'].filter(isRace) };
    const late = { 'sessions_late.json': SEASON['sessions.json'].filter((row) => !isRace(row)) };
    expect(await tablesAfter(early, late)).toEqual(fresh);
  });

  it.each<[string, Files]>([
    [
      'later files correct rows',
      {
        'update/laps.json': [
          lap(12, 1, 4, { date_start: at(273), lap_duration: 85 }),
          lap(32, 2, 4, { lap_time: '0' }),
        ],
        'update/results.json': [car(22, 1, { dsq: true }), car(22, 2, { position: 1 })],
        'update/starting_grid.json': [car(20, 1, { position: 9 }), car(31, 1, { position: 8 })],
        'update/drivers.json': [car(23, 2, { team_name: 'Williams' })],
        'update/meetings.json': [meeting(1, 'Sakhir Grand Prix')],
      },
    ],
    [
      'sessions move to another weekend and another season',
      {
        'update/sessions.json': [
          session(23, 'Sprint', { meeting_key: 1 }),
          session(22, 'Race', on('2023-10-08')),
          session(31, 'Qualifying', { ...FLAT, meeting_key: 3 }),
          session(32, 'Race', { ...FLAT, meeting_key: 3 }),
        ],
      },
    ],
    [
      'files shrink',
      {
        'laps.json': without(SEASON['laps.json'], 12).slice(0, -1),
        'session_result.json': without(without(SEASON['session_result.json'], 32), 23),
        'stints.json': without(SEASON['stints.json'], 22),
        'race_control.json': without(SEASON['race_control.json'], 32),
        'starting_grid.json': without(SEASON['starting_grid.json'], 11),
      },
    ],
    ['sessions vanish', { 'sessions.json': without(without(SEASON['sessions.json'], 12), 23) }],
  ])('when %s', async (_, change) => {
    const changed = await tablesAfter({ ...SEASON, ...change });
    expect(changed).not.toEqual(fresh);
    expect(await tablesAfter(SEASON, change)).toEqual(changed);
  });

  it("when a sprint's old weekend changes after the sprint has moved", async () => {
    const moved = { 'update/sessions.json': [session(23, 'Sprint', { meeting_key: 1 })] };
    const renamed = { 'update/meetings.json': [meeting(2, 'Doha Grand Prix')] };
    expect(await tablesAfter(SEASON, moved, renamed)).toEqual(await tablesAfter({ ...SEASON, ...moved, ...renamed }));
  });
});
