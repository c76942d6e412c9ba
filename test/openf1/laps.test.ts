import { loadedLake } from './loaded-lake';
import { at, flag, flatLaps, lap, safetyCar, session, stints, timedLaps, times } from './rows';

const steadyLaps = (key: number, driver: number, count: number) =>
  timedLaps(
    key,
    driver,
    times(count, () => 100),
  );

describe('laps_silver', () => {
  const lake = loadedLake({
    'sessions.json': [
      ...[12, 22, 32, 42, 52, 62, 72, 82, 102].map((key) => session(key, 'Race')),
      ...[11, 21].map((key) => session(key, 'Qualifying')),
      session(13, 'Sprint'),
    ],
    'laps.json': [
      ...timedLaps(12, 1, [90, 91, 95]),
      ...timedLaps(12, 2, [92, 90, 90]),
      ...timedLaps(12, 3, [93, 91, 91]),
      lap(12, 4, 1, { date_start: at(0), lap_duration: 0 }),
      lap(12, 100, 1, { date_start: at(0), lap_duration: 70 }),
      ...timedLaps(13, 1, [90]),

      ...timedLaps(11, 1, [90, 89]),
      ...timedLaps(11, 2, [89.5, 120, 89, 88.5]),

      // Car 1 has no time for its first lap, and car 2 waits ten seconds that no lap time shows.
      lap(32, 1, 1),
      lap(32, 1, 2, { date_start: at(95), lap_duration: 90 }),
      lap(32, 1, 3, { date_start: at(185) }),
      lap(32, 2, 1, { date_start: at(0), lap_duration: 90 }),
      lap(32, 2, 2, { date_start: at(100), lap_duration: 80.5 }),
      lap(32, 2, 4, { date_start: at(280), lap_duration: 90 }),

      ...steadyLaps(52, 1, 5),
      ...steadyLaps(52, 2, 5),
      ...steadyLaps(52, 3, 5),
      ...steadyLaps(62, 1, 11),
      ...steadyLaps(72, 1, 7),
      lap(102, 1, 1, { date_start: at(1000) }),
      lap(102, 1, 2, { date_start: at(1010), lap_duration: 100 }),
    ],
    'laps_flat.json': [
      ...flatLaps(22, 1, ['1:30.000', '1:31.000', '1:35.000']),
      ...flatLaps(22, 2, ['1:32.000', '1:30.000', '1:30.000']),
      ...flatLaps(22, 3, ['1:33.000', '1:31.000', '1:31.000']),
      ...flatLaps(22, 4, ['0:00.000']),
      ...flatLaps(22, 100, ['1:10.000']),

      ...flatLaps(21, 1, ['1:30.000', '1:29.000']),
      ...flatLaps(21, 2, ['1:29.500', '2:00.000', '1:29.000', '1:28.500']),

      ...flatLaps(42, 1, [null, '1:30.000', 'no time', '1:30.000']),
      ...flatLaps(42, 2, [null, '1:31.000', '1:31.000', '1:31.000']),

      lap(82, 1, 1, {
        lap_time: '1:29:123',
        compound: 'soft',
        track_status: 'sc',
        date_start: at(0),
        lap_duration: 99,
      }),
    ],
    'stints.json': [
      ...stints(52, 1, [1, 2, 'SOFT'], [2, 4, 'HARD'], [5, 4, 'WET'], [5, 6, 'MEDIUM']),
      ...stints(52, 2, [null, 2, 'SOFT'], [null, null, 'HARD']),
      ...stints(82, 1, [1, 1, 'HARD']),
    ],
    'race_control.json': [
      flag(62, 110, 'YELLOW', 4),
      flag(62, 120, 'CLEAR', 9),
      flag(62, 210, 'CLEAR', 4),
      flag(62, 410, 'DOUBLE YELLOW', 2),
      safetyCar(62, 420, 'VIRTUAL SAFETY CAR DEPLOYED'),
      safetyCar(62, 520, 'SAFETY CAR DEPLOYED'),
      safetyCar(62, 650, 'SAFETY CAR IN THIS LAP'),
      flag(62, 710, 'CLEAR'),
      safetyCar(62, 910, 'SAFETY CAR DEPLOYED'),
      flag(62, 920, 'RED'),
      flag(62, 990, 'CLEAR'),

      safetyCar(72, 110, 'VIRTUAL SAFETY CAR DEPLOYED'),
      safetyCar(72, 150, 'VIRTUAL SAFETY CAR ENDING'),
      safetyCar(72, 510, 'SAFETY CAR DEPLOYED'),

      flag(82, 0, 'GREEN'),
      flag(102, 60, 'RED'),
      flag(102, 900, 'CLEAR'),
    ],
  });
  const laps = (key: number, columns: string, where = 'true'): Promise<unknown[][]> =>
    lake.rows(`select ${columns} from f1_silver_db.laps_silver
      where session_key = ${key} and ${where} order by driver_number, lap_number`);
  const column = async (key: number, name: string, where?: string): Promise<unknown[]> =>
    (await laps(key, name, where)).flat();

  describe.each([
    ['API', 12, 11],
    ['flat', 22, 21],
  ])('in the %s shape', (_, race, qualifying) => {
    it('orders a race by when the cars cross the line, without the laps that are quarantined', async () => {
      expect(await column(race, 'position_at_lap')).toEqual([1, 1, 3, 2, 2, 1, 3, 3, 2]);
    });

    it('measures the gap to the leader and to the car ahead', async () => {
      const gaps = 'gap_to_leader_millis, interval_to_ahead_millis, driver_number_ahead';
      expect(await laps(race, gaps, 'lap_number = 3')).toEqual([
        [4_000, 1_000, 3],
        [0, null, null],
        [3_000, 3_000, 2],
      ]);
    });

    it("ranks the single lap's time apart from the order, with ties equal", async () => {
      expect(await column(race, 'lap_time_rank', 'lap_number = 2')).toEqual([2, 1, 2]);
    });

    it('gives the fastest lap and each personal best to the first to set it', async () => {
      expect(await laps(race, 'driver_number, lap_number', 'is_fastest_lap')).toEqual([[1, 1]]);
      expect(await column(race, 'lap_number', 'is_personal_best')).toEqual([1, 2, 2]);
    });

    it('gives the time as text and as milliseconds', async () => {
      expect(await laps(race, 'lap_time, lap_time_millis', 'driver_number = 1 and lap_number = 3')).toEqual([
        ['1:35.000', 95_000],
      ]);
    });

    it('orders qualifying by best time so far, which stands after a driver stops and beats a later equal', async () => {
      expect(await laps(qualifying, 'position_at_lap, gap_to_leader_millis')).toEqual([
        [2, 500],
        [1, 0],
        [1, 0],
        [2, 500],
        [2, 0],
        [1, 0],
      ]);
    });
  });

  it("ends a lap at the next lap's start, or else after its own duration", async () => {
    expect(await laps(32, 'position_at_lap, gap_to_leader_millis', 'lap_number <= 2')).toEqual([
      [1, 0],
      [2, 4_500],
      [2, 5_000],
      [1, 0],
    ]);
  });

  it('keeps a lap that never ended, with no time or position', async () => {
    const columns = 'lap_time, position_at_lap, lap_time_rank, is_personal_best, is_fastest_lap';
    expect(await laps(32, columns, 'lap_number = 3')).toEqual([[null, null, null, false, false]]);
  });

  it('keeps a lap whose time cannot be read', async () => {
    expect(await laps(42, 'lap_time, lap_time_millis', 'driver_number = 1 and lap_number = 3')).toEqual([
      ['no time', null],
    ]);
  });

  it('stops summing the times of a car that lacks one, unless every car lacks it', async () => {
    expect(await column(42, 'position_at_lap')).toEqual([null, 1, null, null, null, 2, 1, 1]);
  });

  it('leaves out the laps of a sprint', async () => {
    expect(await laps(13, 'lap_number')).toEqual([]);
  });

  it('gives a lap that two stints claim to the earlier', async () => {
    expect(await column(52, 'tire_compound', 'driver_number = 1')).toEqual(['SOFT', 'SOFT', 'HARD', 'HARD', 'MEDIUM']);
  });

  it("fills a stint's missing bounds from its neighbours", async () => {
    expect(await column(52, 'tire_compound', 'driver_number = 2')).toEqual(['SOFT', 'SOFT', 'HARD', 'HARD', 'HARD']);
  });

  it('leaves the compound and the status NULL while their sources are missing', async () => {
    expect(await laps(52, 'tire_compound, track_status', 'driver_number = 3 and lap_number = 1')).toEqual([
      [null, null],
    ]);
  });

  it('gives each lap the worst status in force during it', async () => {
    expect((await column(62, 'track_status')).join(' ')).toBe('GREEN YELLOW YELLOW GREEN VSC SC SC SC GREEN RED GREEN');
  });

  it('ends a safety car at its notice when no all clear follows, and never without one', async () => {
    expect((await column(72, 'track_status')).join(' ')).toBe('GREEN VSC GREEN GREEN GREEN SC SC');
  });

  it('finds the red flag in a first lap that is dated from the restart', async () => {
    expect(await column(102, 'track_status')).toEqual(['RED', 'GREEN']);
  });

  it('prefers what a lap states to what can be derived', async () => {
    expect(await laps(82, 'lap_time_millis, tire_compound, track_status')).toEqual([[89_123, 'SOFT', 'SC']]);
  });
});
