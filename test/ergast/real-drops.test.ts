import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { outcomeOf, TestLake } from '../support/lake';
import { describeWithRealData } from '../support/real-data';
import { partitionsWrittenBy } from './data-files';

const DROPS = ['2021-03-21', '2021-03-28', '2021-04-18'] as const;

// Half a million laps can outlast the usual limit on a busy machine.
jest.setTimeout(600_000);

describeWithRealData("Ergast's dated drops", (data) => {
  const drops = join(data, 'ergast/drops');
  let lake: TestLake;

  beforeEach(async () => {
    lake = await TestLake.create();
  });
  afterEach(() => lake.dispose());

  async function load(landing: string) {
    const outcome = await lake.run('ergast', { landing });
    expect(outcome.status).toBe('succeeded');
    return outcome;
  }

  async function expectAllThreeDrops() {
    const [facts] = await lake.query(`
      select
        (select count(*) from ergast_silver.race_results) as results,
        (select name from ergast_silver.races where race_id = 1054) as race_1054,
        (select count(*) from ergast_silver.lap_times) - (select count(*) from ergast_bronze.lap_times) as laps_lost,
        (select count(*) from ergast_silver.race_results where driver_name is null or season is null) as nameless,
        (select count(status_description) from ergast_silver.race_results) as statuses,
        (select count(*) from ergast_gold.race_driver_features where season = 2021 and best_lap_ms > 0) > 30 as timed,
        (select min(team_nationality) from ergast_silver.race_results where constructor_id = 51) as alfa_romeo,
        (select count(*) from ops.quarantine) as quarantined`);
    expect(facts).toEqual({
      results: 25_000,
      race_1054: 'Portuguese Grand Prix',
      laps_lost: 0,
      nameless: 0,
      statuses: 0,
      timed: true,
      alfa_romeo: 'Swiss',
      quarantined: 0,
    });
  }

  it('loads at once', async () => {
    await load(drops);
    await expectAllThreeDrops();
  });

  it.each([
    ['pointing at each', (drop: string) => join(drops, drop)],
    [
      'adding to one folder',
      (drop: string) => {
        cpSync(join(drops, drop), join(lake.landing, drop), { recursive: true, dereference: true });
        return lake.landing;
      },
    ],
  ])('loads one by one, %s, and the last rewrites only its race', async (_, landingWith) => {
    await load(landingWith(DROPS[0]));
    await load(landingWith(DROPS[1]));
    const written = await partitionsWrittenBy(lake, async () => {
      expect(outcomeOf(await load(landingWith(DROPS[2])), 'race_results').processed).toBe(20);
    });
    expect(written).toEqual({
      lap_times: ['2021/1053'],
      pit_stops: ['2021/1053'],
      race_results: ['2021'],
      qualifying: ['2021'],
      driver_season_stats: ['2021'],
      constructor_season_stats: ['2021'],
      race_driver_features: ['2021'],
    });
    await expectAllThreeDrops();
  });
});
