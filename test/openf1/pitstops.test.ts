import { loadedLake } from './loaded-lake';
import { at, flag, flatLaps, lap, safetyCar, session, stints, timedLaps, times } from './rows';

/**
 * Cars 1 to 5 end the first lap at these times and then lap alike, so that the gaps are 3, 3.001, 1 and 1 s. Car 2
 * loses 20 s on lap 4.
 */
const FIRST_LAPS = [100, 103, 106.001, 107.001, 108.001];
const lapTimes = (driver: number): number[] =>
  times(10, (number) => (number === 1 ? (FIRST_LAPS[driver - 1] ?? 0) : driver === 2 && number === 4 ? 120 : 100));

const STOPS: [driver: number, lap: number][] = [
  [1, 8],
  [2, 3],
  [3, 2],
  [4, 2],
  [4, 8],
  [5, 2],
];

describe('pitstops_silver', () => {
  const lake = loadedLake({
    'sessions.json': [...[12, 22, 32, 42, 52].map((key) => session(key, 'Race')), session(11, 'Qualifying')],
    'laps.json': [
      ...times(5, (driver) => timedLaps(12, driver, lapTimes(driver))).flat(),
      ...times(5, (driver) => flatLaps(22, driver, lapTimes(driver).map(String), { track_status: 'GREEN' })).flat(),
      ...times(2, (driver) => timedLaps(32, driver, lapTimes(driver))).flat(),
      ...flatLaps(42, 9, ['100'], { track_status: 'YELLOW', compound: 'WET' }),
    ],
    'stints.json': [...stints(12, 2, [1, 3, 'SOFT'], [3, 10, 'HARD']), ...stints(52, 1, [1, 4, 'HARD'], [5, 9, 'WET'])],
    'race_control.json': [
      flag(12, 0, 'GREEN'),
      flag(32, 100, 'YELLOW', 3),
      safetyCar(32, 200, 'SAFETY CAR DEPLOYED'),
      flag(32, 400, 'CLEAR'),
      safetyCar(32, 500, 'VIRTUAL SAFETY CAR DEPLOYED'),
      flag(32, 600, 'RED'),
      flag(32, 1500, 'CLEAR'),
    ],
    'pit.json': [
      ...STOPS.map(([driver, number]) => lap(12, driver, number, { date: at(number * 100 + 25), pit_duration: 22 })),
      lap(11, 1, 1, { pit_duration: 22 }),
      lap(32, 1, 2, { date: at(210), pit_duration: 22 }),
      lap(32, 1, 4, { date: at(410), pit_duration: 22 }),
      lap(32, 2, 3, { date: at(320), pit_duration: 22 }),
      lap(32, 2, 5, { date: at(550), pit_duration: 22 }),
      lap(32, 2, 7, { date: at(1900), pit_duration: 1200 }),
      lap(52, 1, 4, { date: at(400), lane_duration: 21.5, stop_duration: 2.4 }),
    ],
    'pit_stops.json': [
      ...STOPS.map(([driver, number]) =>
        lap(22, driver, number, { pit_duration: 22, compound_old: 'soft', compound_new: 'Hard' }),
      ),
      ...['GREEN', 'YELLOW', 'VSC', 'SC', 'RED'].map((track_status, index) => lap(42, index + 1, 1, { track_status })),
      lap(42, 9, 1),
    ],
  });
  const stops = (key: number, columns: string, where = 'true'): Promise<unknown[][]> =>
    lake.rows(`select ${columns} from f1_silver_db.pitstops_silver
      where session_key = ${key} and ${where} order by driver_number, lap_number`);

  describe.each([
    ['API', 12],
    ['flat', 22],
  ])('in the %s shape', (_, key) => {
    it('compares the laps either side of the stop for places lost and gained', async () => {
      expect(await stops(key, 'positions_lost_gained', 'driver_number <= 2')).toEqual([[0], [-3]]);
    });

    it('calls it an undercut only within 3 s of a car that stops 1 to 5 laps later', async () => {
      expect((await stops(key, 'undercut_attempt')).flat()).toEqual([false, true, false, false, false, false]);
    });

    it('gives the compounds', async () => {
      expect(await stops(key, 'tire_compound_old, tire_compound_new', 'driver_number = 2')).toEqual([['SOFT', 'HARD']]);
    });
  });

  it('judges a safety car by when the car entered the lane, not by when it left', async () => {
    expect(await stops(32, 'safety_car_stop', 'driver_number = 1')).toEqual([[false], [true]]);
  });

  it('tells a safety car, real or virtual, from a red flag, and calls neither an undercut', async () => {
    expect(await stops(32, 'safety_car_stop, red_flag_stop, undercut_attempt', 'driver_number = 2')).toEqual([
      [true, false, false],
      [true, false, false],
      [false, true, false],
    ]);
  });

  it('counts a stated YELLOW as a safety car', async () => {
    expect(await stops(42, 'safety_car_stop, red_flag_stop', 'driver_number <= 5')).toEqual([
      [false, false],
      [true, false],
      [true, false],
      [true, false],
      [false, true],
    ]);
  });

  it('takes what a flat stop does not state from its lap', async () => {
    expect(await stops(42, 'safety_car_stop, tire_compound_old', 'driver_number = 9')).toEqual([[true, 'WET']]);
  });

  it('reads lane_duration as the pit duration', async () => {
    expect(await stops(52, 'pit_duration, stop_duration')).toEqual([[21.5, 2.4]]);
  });

  it('leaves NULL what needs laps or race control, and takes compounds from stints alone', async () => {
    const columns = 'positions_lost_gained, undercut_attempt, safety_car_stop, red_flag_stop, tire_compound_new';
    expect(await stops(52, columns)).toEqual([[null, null, null, null, 'WET']]);
  });

  it('leaves out qualifying', async () => {
    expect(await stops(11, 'lap_number')).toEqual([]);
  });
});
