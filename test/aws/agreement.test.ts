import { queryStage } from '../../lib/deployed/remote/remote-query';
import type { QueryResult } from '../../lib/sql/results';
import { CASES } from '../dialect/cases';
import { overSamples } from '../dialect/samples';
import { currentRig } from '../rig/environment';

// test/dialect/agreement.test.ts holds DuckDB to the same answers.

let result: QueryResult;

beforeAll(async () => {
  currentRig();
  result = await queryStage('prod', overSamples(CASES.map(([expression]) => expression)));
});

it('Athena gives the answer that each case records', () => {
  const found = CASES.map(([expression], index) => [expression, result.rows.map((row) => row[index])]);
  expect(found).toEqual(CASES);
});
