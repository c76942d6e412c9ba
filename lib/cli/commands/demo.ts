import { join, resolve } from 'node:path';
import { DEMOS, type TourStop } from '../../demo/demos';
import { queryLake } from '../../engine/local/user-query';
import { runLocally } from '../../run/local-run';
import { builtInProject } from '../../support/package';
import { nearby } from '../../support/wording';
import { EXIT, type ExitCode } from '../exit-codes';
import { Progress } from '../progress';
import { FORMATS } from '../result-formats';
import { closingLine, printMessages, printSummary } from '../run-summary';
import { stdout } from '../terminal';

export interface DemoFlags {
  readonly landing: string;
  readonly lake: string;
}

const FAULTS: readonly TourStop[] = [
  {
    title: 'Planted faults: rows held in quarantine',
    sql: 'select table_name, failure_reason, source_file from ops.quarantine order by 1, 2, 3',
  },
  {
    title: 'Planted faults: warnings, whose rows are published',
    sql: `select distinct table_name, check_name, failed_rows, failure from ops.check_results
          where action = 'warn' and not passed order by 1, 2`,
  },
];

export async function demo({ landing, lake }: DemoFlags): Promise<ExitCode> {
  for (const { pipeline, contents, write, tour } of DEMOS) {
    const folder = join(landing, pipeline);
    heading(`Running ${pipeline} on ${contents}, in ${folder}`);
    await write(folder);
    const progress = new Progress();
    const options = { pipeline, project: builtInProject(), landing: folder, lake };
    const outcome = await runLocally(options, progress).finally(() => progress.stop());
    // One closing table shows what a run looks like.
    if (pipeline === DEMOS[0].pipeline) printSummary(outcome);
    else stdout.line(closingLine(outcome));
    printMessages(outcome);
    if (outcome.status === 'failed') return EXIT.failed;
    await show(tour, lake);
  }
  await show(FAULTS, lake);
  suggestNextSteps({ landing, lake });
  return EXIT.ok;
}

function heading(text: string): void {
  stdout.line(`\n${stdout.paint('cyan', text)}\n`);
}

async function show(stops: readonly TourStop[], lake: string): Promise<void> {
  for (const { title, sql } of stops) {
    heading(title);
    stdout.line(FORMATS.table(await queryLake(resolve(lake), sql)));
  }
}

function suggestNextSteps({ landing, lake }: DemoFlags): void {
  const [{ pipeline }] = DEMOS;
  const podium = process.env.npm_command === undefined ? 'podium' : 'npx podium';
  const quoted = (path: string): string => (/^[\w./-]+$/.test(path) ? path : `"${path}"`);
  const steps = {
    'Query the lake': `${podium} query --lake ${quoted(lake)} "select failure_reason, record from ops.quarantine"`,
    'Edit a landed file, then see that only what it touches is rebuilt': `${podium} run ${pipeline} --landing ${quoted(join(landing, pipeline))} --lake ${quoted(lake)}`,
    'Read the tables, one file each': nearby(join(builtInProject(), pipeline)),
  };
  heading('What to try next');
  for (const [what, how] of Object.entries(steps)) stdout.line(`${what}:\n  ${stdout.paint('bold', how)}`);
}
