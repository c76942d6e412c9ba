import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { outcomeOf } from '../support/lake';
import { describeWithRealData } from '../support/real-data';
import { BothEngines, expectSameOutcome } from './support/both-engines';
import type { ObservedRun } from './support/deployed-pipeline';
import { landSeason, seasonInProd } from './support/season';

/** MiniStack records few events inside a Parallel state. AWS has five for a task, and two each for a Choice and a Wait. */
const EVENTS_A_TASK = 9;

describeWithRealData('the 2024 season on AWS', () => {
  let both: BothEngines;
  let firstRun: ObservedRun;

  beforeAll(async () => {
    const season = await seasonInProd();
    firstRun = season.firstRun;
    both = await BothEngines.beside(season.openf1);
    await landSeason(both.local.landing);
  }, 1_800_000);
  afterAll(() => both.local.dispose());

  const rewrite = (path: string, change: (text: string) => string) => {
    const file = join(both.local.landing, path);
    writeFileSync(file, change(readFileSync(file, 'utf8')));
  };

  it('gives the same counts, verdicts and rows as DuckDB', async () => {
    expect(firstRun.status).toBe('succeeded');
    expect(outcomeOf(firstRun, 'laps_silver').rows).toBe(26_629);
    expectSameOutcome(firstRun, await both.runLocally());
    await both.expectSameRows();
  });

  it('keeps the state under 32 KB and the history under 5,000 events', async () => {
    const history = await both.aws.history(firstRun.runId);
    const tasks = history.filter(({ type }) => /^(Task|LambdaFunction)Scheduled$/.test(type ?? '')).length;
    expect(tasks).toBeGreaterThan(firstRun.tables.length);
    expect(history.length + tasks * EVENTS_A_TASK).toBeLessThan(5000);
    expect(Math.max(...history.map((event) => JSON.stringify(event).length))).toBeLessThan(32 * 1024);
  });

  it('starts no statement and commits nothing on an idle run', async () => {
    const [idle, metrics] = await both.aws.metricsOf(() => both.run());
    expect(idle.statements).toEqual([]);
    expect(idle.tables.map(({ snapshotId }) => snapshotId)).toEqual(
      firstRun.tables.map(({ snapshotId }) => snapshotId),
    );
    expect(metrics).toMatchObject({ PipelineSuccess: 1, AthenaStatements: 0, 'DataQualityScore laps_silver': 100 });
  });

  it('follows a correction and a removed row, in at most five statements for each table whose inputs changed', async () => {
    rewrite('session_key=9472/driver_number=1/laps.json', (text) => {
      const [first, ...rest] = JSON.parse(text) as object[];
      return JSON.stringify([{ ...first, lap_duration: 98.765 }, ...rest.slice(0, -1)]);
    });
    rewrite('session_result.csv', (text) => text.replace(/^(1\.0,1,.*,9472),26(\.0)?(?=\r?$)/m, '$1,25.0'));

    const run = await both.run();
    expect(outcomeOf(run, 'laps_silver')).toMatchObject({ status: 'published', deleted: 1 });
    expect(outcomeOf(run, 'laps_silver').processed).toBeLessThan(2000);
    expect(outcomeOf(run, 'race_results_silver').updated).toBeGreaterThan(0);
    const built = run.tables.filter(({ wasBuilt }) => wasBuilt).map(({ table }) => table);
    expect(new Set(run.statements.map(({ state }) => state))).toEqual(new Set(['SUCCEEDED']));
    expect(run.statements.length).toBeLessThanOrEqual(5 * built.length);
    await both.expectSameRows();
    const untouched = run.tables.filter(({ wasBuilt }) => !wasBuilt);
    expect(untouched.map(({ snapshotId }) => snapshotId)).toEqual(
      untouched.map(({ table }) => outcomeOf(firstRun, table).snapshotId),
    );
  });
});
