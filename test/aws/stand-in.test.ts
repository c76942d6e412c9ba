import { Athena, type QueryExecution, type StartQueryExecutionInput } from '@aws-sdk/client-athena';
import { Glue, type TableInput } from '@aws-sdk/client-glue';
import { S3 } from '@aws-sdk/client-s3';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { AthenaControl } from '../rig/control';

// First, as it throws outside the rig.
const control = new AthenaControl();
const athena = new Athena({ maxAttempts: 1 });
const glue = new Glue();
const s3 = new S3();

const suffix = randomUUID().slice(0, 8);
const database = `stand_in_${suffix}`;
const bucket = `stand-in-${suffix}`;
const workgroup = `stand-in-${suffix}`;

const at = (folder: string) => `s3://${bucket}/${folder}/`;
const icebergAt = (folder: string) => `LOCATION '${at(folder)}' TBLPROPERTIES ('table_type'='ICEBERG')`;
const ctas = (table: string, query: string, more = '') =>
  `CREATE TABLE ${table} WITH (table_type='ICEBERG', is_external=false, location='${at(table)}'${more}) AS ${query}`;
const numbers = (count: number) => `SELECT n FROM UNNEST(sequence(1, ${count})) AS t (n)`;

type Settings = Partial<StartQueryExecutionInput>;

async function start(sql: string, settings: Settings = {}): Promise<string | undefined> {
  const request = { QueryString: sql, WorkGroup: workgroup, QueryExecutionContext: { Database: database } };
  return (await athena.startQueryExecution({ ...request, ...settings })).QueryExecutionId;
}

async function describeQuery(id: string | undefined): Promise<QueryExecution> {
  return (await athena.getQueryExecution({ QueryExecutionId: id })).QueryExecution ?? {};
}

async function finish(sql: string, settings?: Settings): Promise<QueryExecution> {
  const id = await start(sql, settings);
  for (;;) {
    const execution = await describeQuery(id);
    if (!['QUEUED', 'RUNNING'].includes(execution.Status?.State ?? '')) return execution;
    await sleep(25);
  }
}

async function results(sql: string, settings?: Settings) {
  const { Status, QueryExecutionId } = await finish(sql, settings);
  if (Status?.State !== 'SUCCEEDED') throw new Error(Status?.StateChangeReason);
  return athena.getQueryResults({ QueryExecutionId });
}

/** The rows below the header. */
async function run(sql: string, settings?: Settings) {
  const rows = (await results(sql, settings)).ResultSet?.Rows ?? [];
  return rows.slice(1).map((row) => row.Data?.map((datum) => datum.VarCharValue));
}

async function glueColumns(table: string) {
  const { Table } = await glue.getTable({ DatabaseName: database, Name: table });
  return Table?.StorageDescriptor?.Columns?.map(({ Name, Type, Comment }) => [Name, Type, Comment]);
}

async function keysUnder(folder: string) {
  const { Contents = [] } = await s3.listObjectsV2({ Bucket: bucket, Prefix: `${folder}/` });
  return Contents.map(({ Key }) => Key);
}

const put = (key: string, body: string) => s3.putObject({ Bucket: bucket, Key: key, Body: body });
const addTable = (table: TableInput) => glue.createTable({ DatabaseName: database, TableInput: table });

const textTable = (name: string): TableInput => ({
  Name: name,
  TableType: 'EXTERNAL_TABLE',
  StorageDescriptor: {
    Columns: [{ Name: 'line', Type: 'string' }],
    Location: at(name),
    InputFormat: 'org.apache.hadoop.mapred.TextInputFormat',
    OutputFormat: 'org.apache.hadoop.hive.ql.io.HiveIgnoreKeyTextOutputFormat',
    SerdeInfo: { SerializationLibrary: 'org.apache.hadoop.hive.serde2.lazy.LazySimpleSerDe' },
  },
});

beforeAll(async () => {
  await s3.createBucket({ Bucket: bucket });
  await glue.createDatabase({ DatabaseInput: { Name: database } });
  await athena.createWorkGroup({
    Name: workgroup,
    Configuration: { EnforceWorkGroupConfiguration: true, ResultConfiguration: { OutputLocation: at('results') } },
  });
});

afterEach(() => control.clearFaults());

describe('refusals', () => {
  test.each([
    [`CREATE TABLE "t" (a int) ${icebergAt('t')}`, /backticks/],
    [`CREATE TABLE t (date date) ${icebergAt('t')}`, /reserved/],
    [`CREATE TABLE t (_run_id string) ${icebergAt('t')}`, /underscore/],
    [`CREATE TABLE t (a varchar) ${icebergAt('t')}`, /Unsupported type.*varchar/],
    [`CREATE TABLE t (a smallint) ${icebergAt('t')}`, /Unsupported type.*smallint/],
    [`CREATE TABLE t (a timestamp(6)) ${icebergAt('t')}`, /mismatched input '\('/],
    [`CREATE TABLE t (a array(int)) ${icebergAt('t')}`, /Expecting: </],
    [`CREATE TABLE t (a int NOT NULL) ${icebergAt('t')}`, /mismatched input 'NOT'/],
    [`CREATE TABLE t (a int COMMENT 'it''s') ${icebergAt('t')}`, /mismatched input ''s''/],
    [`CREATE TABLE t (a int COMMENT '${'x'.repeat(256)}') ${icebergAt('t')}`, /255/],
    [`CREATE TABLE t (a int) COMMENT 'table' ${icebergAt('t')}`, /mismatched input 'COMMENT'/],
    [`CREATE TABLE t (a int) PARTITIONED BY (bucket(a, 4)) ${icebergAt('t')}`, /a number/],
    [`/* note */ CREATE TABLE t (a int) ${icebergAt('t')}`, /cannot lead/],
    [`CREATE TABLE t (a int) WITH (location = '${at('t')}')`, /Expecting: LOCATION/],
    [`ALTER TABLE t SET TBLPROPERTIES ('owner'='me')`, /property key: owner/],
    [`ALTER TABLE t SET TBLPROPERTIES ('optimize_rewrite_data_file_threshold'='50')`, /Unsupported value/],
    ['ALTER TABLE t ADD COLUMN b int', /ADD COLUMNS/],
    ['ALTER TABLE t EXECUTE optimize', /mismatched input 'EXECUTE'/],
    ['DROP TABLE "t"', /backticks/],
    ['VACUUM "t"', /backticks/],
    ['OPTIMIZE t', /BIN_PACK/],
    [`CREATE TABLE t WITH (table_type='ICEBERG', location='${at('t')}') AS SELECT 1 a`, /is_external/],
    [`CREATE TABLE t WITH (table_type='ICEBERG', is_external=false) AS SELECT 1 a`, /location/],
    [ctas('t', 'SELECT 1 a', ", partitioned_by=ARRAY['a']"), /partitioned_by/],
    [`CREATE TABLE t WITH (external_location='${at('t')}') AS SELECT 1 a`, /enforces/],
    ['CREATE OR REPLACE TABLE t AS SELECT 1 a', /Athena supports/],
    ['CREATE VIEW v AS SELECT "$file_size" FROM t', /view/],
    ['TRUNCATE TABLE t', /Athena supports/],
    ["COMMENT ON TABLE t IS 'x'", /Athena supports/],
    ["CALL system.rollback_to_snapshot('d', 't', 1)", /Athena supports/],
    ['SET SESSION task_concurrency = 1', /Athena supports/],
    ['SELECT `a` FROM t', /backquoted/],
    ['SELECT 1; SELECT 2', /one sql statement/],
    ['SELECT * FROM "t$properties"', /metadata table/],
    ['SELECT * FROM system.runtime.nodes', /catalog/],
    ["SELECT * FROM t FOR VERSION AS OF 'main'", /bigint/],
    ['WITH FUNCTION one() RETURNS int RETURN 1 SELECT one()', /Inline functions/],
    ['MERGE INTO t USING s ON true WHEN NOT MATCHED BY SOURCE THEN DELETE', /NOT MATCHED BY/],
  ])('statement %# is refused at the start', async (sql, message) => {
    await expect(start(sql)).rejects.toMatchObject({
      name: 'InvalidRequestException',
      AthenaErrorCode: 'MALFORMED_QUERY',
      message: expect.stringMatching(message),
    });
  });

  test('text in strings and comments is not taken for syntax', async () => {
    expect(await run("/* `a`; */ SELECT '`;?' -- it's;\n;")).toEqual([['`;?']]);
  });

  test('SQL is limited in bytes, and an array literal in elements', async () => {
    const array = (length: number) => `SELECT cardinality(ARRAY[${Array(length).fill('least(1, 2)').join()}])`;
    await expect(start(`SELECT '${'é'.repeat(131_072)}'`)).rejects.toThrow(/262144 bytes/);
    await expect(start(array(255))).rejects.toThrow(/254/);
    expect(await run(array(254))).toEqual([['254']]);
  });

  test('a statement needs a workgroup that exists, and an output location', async () => {
    await expect(start('SELECT 1', { WorkGroup: 'missing' })).rejects.toThrow(/missing is not found/);
    await expect(start('SELECT 1', { WorkGroup: 'primary' })).rejects.toThrow(/No output location/);
  });

  test('parameters work in SELECT but not in DELETE', async () => {
    expect(await run("SELECT ? + 1, '?', ?", { ExecutionParameters: ['1', "'a'"] })).toEqual([['2', '?', 'a']]);
    await expect(start('DELETE FROM t WHERE a = ?', { ExecutionParameters: ['1'] })).rejects.toThrow(/parameters/);
  });

  test.each([
    [ctas('t', "SELECT TIMESTAMP '2024-03-02 15:00:00.000' a"), /Iceberg type: timestamp\(3\)/],
    [ctas('t', "SELECT ARRAY[SMALLINT '1'] a"), /Iceberg type: array\(smallint\)/],
    ['CREATE TABLE t AS SELECT now() a', /Hive type: timestamp\(3\) with time zone/],
    ['CREATE VIEW v AS SELECT CAST(now() AS timestamp(6)) a', /Hive type: timestamp\(6\)/],
  ])('type %# cannot be stored', async (sql, reason) => {
    await expect(run(sql)).rejects.toThrow(reason);
  });
});

describe('the protocol', () => {
  test('a token returns its first execution, and only for the same request', async () => {
    const settings = { ClientRequestToken: randomUUID() };
    const [first, second] = await Promise.all([start('SELECT 1', settings), start('SELECT 1', settings)]);
    expect(second).toBe(first);
    await expect(start('SELECT 2', settings)).rejects.toThrow(/Idempotent/);
    await expect(start('SELECT 1', { ClientRequestToken: 'short' })).rejects.toThrow(/ClientRequestToken/);
  });

  test('a failure has a reason, an AthenaError and no results', async () => {
    const { Status, QueryExecutionId } = await finish('SELECT * FROM missing');
    expect(Status).toMatchObject({
      State: 'FAILED',
      StateChangeReason: expect.stringMatching(/^TABLE_NOT_FOUND: /),
      AthenaError: { ErrorCategory: 2, ErrorType: 1301, Retryable: false },
    });
    await expect(athena.getQueryResults({ QueryExecutionId })).rejects.toThrow(/FAILED/);
  });

  test('results come in pages of 1,000, with a header on the first', async () => {
    const { QueryExecutionId } = await finish(`${numbers(1000)} ORDER BY n`);
    const first = await athena.getQueryResults({ QueryExecutionId });
    const second = await athena.getQueryResults({ QueryExecutionId, NextToken: first.NextToken });
    expect(first.ResultSet?.Rows).toHaveLength(1000);
    expect(first.ResultSet?.Rows?.[0]).toEqual({ Data: [{ VarCharValue: 'n' }] });
    expect(second.ResultSet?.Rows).toEqual([{ Data: [{ VarCharValue: '1000' }] }]);
    expect(second.NextToken).toBeUndefined();
    await expect(athena.getQueryResults({ QueryExecutionId, MaxResults: 1001 })).rejects.toThrow(/MaxResults/);
  });

  test.each([
    ['9007199254740993', 'bigint', '9007199254740993'],
    ['1e10', 'double', '1.0E10'],
    ['nan()', 'double', 'NaN'],
    ["REAL '2'", 'float', '2.0'],
    ['1.50', 'decimal', '1.50'],
    ['true', 'boolean', 'true'],
    ["''", 'varchar', ''],
    ['CAST(NULL AS integer)', 'integer', undefined],
    ["TIMESTAMP '2024-03-02 15:00:00.123456'", 'timestamp', '2024-03-02 15:00:00.123456'],
    ["X'01ff'", 'varbinary', '01 ff'],
    ["ARRAY['a, b', NULL]", 'array', '[a, b, null]'],
    ["MAP(ARRAY['k'], ARRAY[1])", 'map', '{k=1}'],
    ["CAST(ROW(1, ARRAY['x']) AS row(a integer, b array(varchar)))", 'row', '{a=1, b=[x]}'],
  ])('%s has type %s and reads %p', async (expression, type, text) => {
    const { ResultSet } = await results(`SELECT ${expression}`);
    expect(ResultSet?.ResultSetMetadata?.ColumnInfo?.[0]?.Type).toBe(type);
    expect(ResultSet?.Rows?.[1]?.Data?.[0]?.VarCharValue).toBe(text);
  });
});

describe('Iceberg tables', () => {
  test('Hive DDL makes nested types and partitions, and its comments reach Glue', async () => {
    await run(`CREATE TABLE \`${database}\`.\`laps\` (
      id int COMMENT 'The driver\\'s number; unique', \`date\` timestamp,
      sectors array<struct<n:int,\`time\`:decimal(6, 3)>>, tags map<string,string>)
      PARTITIONED BY (day(\`date\`), bucket(4, id)) ${icebergAt('laps')}`);
    await run("INSERT INTO laps VALUES (1, TIMESTAMP '2024-03-02 15:00:00', ARRAY[ROW(1, 30.5)], NULL)");
    expect(await glueColumns('laps')).toEqual([
      ['id', 'int', "The driver's number; unique"],
      ['date', 'timestamp', undefined],
      ['sectors', expect.stringMatching(/^array<struct<n:int,time:decimal\(6, ?3\)>>$/), undefined],
      ['tags', 'map<string,string>', undefined],
    ]);
    expect(await run('SELECT partition FROM "laps$partitions"')).toEqual([['{date_day=2024-03-02, id_bucket=0}']]);
    const { Table } = await glue.getTable({ DatabaseName: database, Name: 'laps' });
    expect(Table?.StorageDescriptor?.Location).toBe(`s3://${bucket}/laps`);
  });

  test('a table evolves, but never narrows, and takes its files with it when dropped', async () => {
    await run(ctas('cars', 'SELECT 1 a, 2 b'));
    await run("ALTER TABLE cars ADD COLUMNS (c string COMMENT 'New', d date)");
    await run("ALTER TABLE cars CHANGE COLUMN a wide bigint COMMENT 'Wider'");
    await run("ALTER TABLE cars CHANGE d d date COMMENT 'Described'");
    await run('ALTER TABLE cars DROP COLUMN b');
    await expect(run('ALTER TABLE cars CHANGE wide wide int')).rejects.toThrow(/long -> int/);
    await run('ALTER TABLE cars RENAME TO racers');
    expect(await glueColumns('racers')).toEqual([
      ['wide', 'bigint', 'Wider'],
      ['c', 'string', 'New'],
      ['d', 'date', 'Described'],
    ]);
    await run('DROP TABLE IF EXISTS racers');
    expect(await keysUnder('cars')).toEqual([]);
  });

  test('a staged batch merges, and the earlier snapshot stays readable', async () => {
    await run(ctas('points', "SELECT * FROM (VALUES (1, 'a'), (2, 'b')) t (id, v)"));
    const staged = await results(ctas('batch', "SELECT * FROM (VALUES (1, 'z'), (2, NULL), (3, 'c')) t (id, v)"));
    const merged = await results(`MERGE INTO points t USING batch s ON t.id = s.id
      WHEN MATCHED AND s.v IS NULL THEN DELETE WHEN MATCHED THEN UPDATE SET v = s.v
      WHEN NOT MATCHED THEN INSERT (id, v) VALUES (s.id, s.v)`);
    expect([staged.UpdateCount, merged.UpdateCount]).toEqual([3, undefined]);
    expect(await run('SELECT v FROM points ORDER BY id')).toEqual([['z'], ['c']]);
    const [[id, time] = []] = await run(
      'SELECT snapshot_id, committed_at FROM "points$snapshots" ORDER BY committed_at',
    );
    expect(await run(`SELECT v FROM points FOR VERSION AS OF ${id} ORDER BY id`)).toEqual([['a'], ['b']]);
    expect(await run(`SELECT max(v) FROM points FOR TIMESTAMP AS OF TIMESTAMP '${time}'`)).toEqual([['b']]);
  });

  test('a table deleted through Glue is gone at once, but its files block the location', async () => {
    await run(ctas('staged', 'SELECT 1 a'));
    expect(await run('SELECT a FROM staged')).toEqual([['1']]);
    await glue.deleteTable({ DatabaseName: database, Name: 'staged' });
    await expect(run('SELECT a FROM staged')).rejects.toThrow(/TABLE_NOT_FOUND/);
    await expect(run(ctas('staged', 'SELECT 2 a'))).rejects.toThrow(/ICEBERG_FILESYSTEM_ERROR.*non-empty/);
    for (const key of await keysUnder('staged')) await s3.deleteObject({ Bucket: bucket, Key: key });
    await run(ctas('staged', 'SELECT 2 a'));
    expect(await run('SELECT a FROM staged')).toEqual([['2']]);
  });

  test('a statement writes 100 partitions and no more', async () => {
    await run(ctas('wide', `${numbers(1)} WITH NO DATA`, ", partitioning=ARRAY['n']"));
    const merge = (count: number) =>
      `MERGE INTO wide USING (${numbers(count)}) s ON wide.n = s.n WHEN NOT MATCHED THEN INSERT (n) VALUES (s.n)`;
    for (const sql of [merge(101), `INSERT INTO wide ${numbers(101)}`]) {
      await expect(run(sql)).rejects.toThrow(/^ICEBERG_TOO_MANY_OPEN_PARTITIONS/);
    }
    await run(merge(100));
    expect(await run('SELECT count(*) FROM wide')).toEqual([['100']]);
  });

  test('OPTIMIZE needs a second run for more than 100 partitions', async () => {
    const optimize = 'OPTIMIZE scattered REWRITE DATA USING BIN_PACK';
    await run(ctas('scattered', numbers(100), ", partitioning=ARRAY['n']"));
    await run(`INSERT INTO scattered ${numbers(101)} WHERE n > 1`);
    await run('INSERT INTO scattered VALUES 1, 101');
    await expect(run(optimize)).rejects.toThrow(/^ICEBERG_OPTIMIZE_MORE_RUNS_NEEDED/);
    await run(optimize);
    expect(await run('SELECT count(*), sum(record_count) FROM "scattered$files"')).toEqual([['101', '202']]);
  });

  test("OPTIMIZE compacts, and VACUUM expires by the table's properties", async () => {
    const count = async (what: string) => Number((await run(`SELECT count(*) FROM "small$${what}"`))[0]?.[0]);
    await run(ctas('small', 'SELECT 1 a'));
    await run('INSERT INTO small VALUES (2)');
    await run('OPTIMIZE small REWRITE DATA USING BIN_PACK');
    expect(await count('files')).toBe(1);
    await run('VACUUM small');
    expect(await count('snapshots')).toBe(3);
    await run("ALTER TABLE small SET TBLPROPERTIES ('vacuum_max_snapshot_age_seconds'='1')");
    await run("ALTER TABLE small SET TBLPROPERTIES ('vacuum_min_snapshots_to_keep'='2')");
    await sleep(1000);
    await run('VACUUM small');
    expect(await count('snapshots')).toBe(2);
    await run("ALTER TABLE small UNSET TBLPROPERTIES ('vacuum_min_snapshots_to_keep')");
    await run('VACUUM small');
    expect(await count('snapshots')).toBe(1);
  });
});

describe('external tables and views', () => {
  test('a text table reads nested folders as they are now, but no hidden file', async () => {
    await addTable(textTable('events'));
    const query = "SELECT json_extract_scalar(line, '$.n') FROM events ORDER BY 1";
    expect(await run(query)).toEqual([]);
    await put('events/year=2024/month=03/a.json', '{"n": 1, "m": "a,b"}\n{"n": 2}');
    await put('events/_hidden.json', '{"n": 9}');
    expect(await run(query)).toEqual([['1'], ['2']]);
    await put('events/year=2024/month=03/a.json', '{"n": 3}');
    await put('events/other/b.json', '{"n": 4}');
    expect(await run(query)).toEqual([['3'], ['4']]);
  });

  test('partitions can be projected', async () => {
    await addTable({
      ...textTable('projected'),
      PartitionKeys: [{ Name: 'year', Type: 'int' }],
      Parameters: {
        'projection.enabled': 'true',
        'projection.year.type': 'integer',
        'projection.year.range': '2023,2025',
        'storage.location.template': `${at('projected')}y\${year}/`,
      },
    });
    await put('projected/y2023/a.json', 'old');
    await put('projected/y2024/deeper/a.json', 'new');
    expect(await run('SELECT line FROM projected WHERE year = 2024')).toEqual([['new']]);
  });

  test('a view joins Iceberg to a Parquet table made through Glue, and can be replaced', async () => {
    await run(`CREATE TABLE written WITH (format='PARQUET') AS SELECT 1 id, TIMESTAMP '2024-03-02 15:00:00.123' seen`);
    const { Table } = await glue.getTable({ DatabaseName: database, Name: 'written' });
    await addTable({
      Name: 'landed',
      TableType: 'EXTERNAL_TABLE',
      StorageDescriptor: {
        Columns: [
          { Name: 'seen', Type: 'timestamp' },
          { Name: 'id', Type: 'int' },
        ],
        Location: Table?.StorageDescriptor?.Location,
        InputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetInputFormat',
        OutputFormat: 'org.apache.hadoop.hive.ql.io.parquet.MapredParquetOutputFormat',
        SerdeInfo: { SerializationLibrary: 'org.apache.hadoop.hive.ql.io.parquet.serde.ParquetHiveSerDe' },
      },
    });
    await run(ctas('names', `SELECT id, "$path" LIKE 's3://%' AS in_s3 FROM landed`));
    await run('CREATE OR REPLACE VIEW joined AS SELECT 1 a');
    await run('CREATE OR REPLACE VIEW joined AS SELECT in_s3, seen FROM names JOIN landed USING (id)');
    expect(await run('SELECT * FROM joined')).toEqual([['true', '2024-03-02 15:00:00.123']]);
    await run('DROP VIEW joined');
    await run('DROP TABLE landed');
    await expect(run('SELECT * FROM landed')).rejects.toThrow(/TABLE_NOT_FOUND/);
  });

  test('a view can be made through Glue', async () => {
    const columns = [{ name: 'a', type: 'integer' }];
    const view = { originalSql: 'SELECT 7 a', catalog: 'awsdatacatalog', schema: database, columns };
    await addTable({
      Name: 'declared',
      TableType: 'VIRTUAL_VIEW',
      Parameters: { presto_view: 'true', comment: 'Presto View' },
      ViewOriginalText: `/* Presto View: ${Buffer.from(JSON.stringify(view)).toString('base64')} */`,
      StorageDescriptor: { Columns: [{ Name: 'a', Type: 'int' }] },
    });
    expect(await run('SELECT a FROM declared')).toEqual([['7']]);
  });
});

describe('the controls', () => {
  const insert = (n: number) => `INSERT INTO counted VALUES (${n})`;
  const copiesOf = async (n: number) => (await run(`SELECT n FROM counted WHERE n = ${n}`)).length;

  beforeAll(() => run(ctas('counted', numbers(5))));

  test('the log lists statements, refused ones too, with the bytes that they scanned', async () => {
    await control.clearStatements();
    const [sql, token] = ['SELECT sum(n) FROM counted', randomUUID()];
    const bytes = (await finish(sql, { ClientRequestToken: token })).Statistics?.DataScannedInBytes;
    await expect(start('COMMIT')).rejects.toThrow();
    expect(bytes).toBeGreaterThan(0);
    expect(await control.statements()).toMatchObject([
      { sql, workgroup, token, state: 'SUCCEEDED', bytes },
      { sql: 'COMMIT', state: 'REFUSED' },
    ]);
  });

  test('throttling strikes the matching calls, after those skipped, as often as asked', async () => {
    await control.inject({ kind: 'throttle', pattern: 'select 42', skip: 1, times: 2 });
    const outcomes = [];
    for (const n of [42, 1, 42, 42, 42]) outcomes.push(await run(`SELECT ${n}`).then(String, (e: Error) => e.name));
    expect(outcomes).toEqual(['42', '1', 'ThrottlingException', 'ThrottlingException', '42']);
    expect(await control.pendingFaults()).toEqual([]);
  });

  test('a commit conflict writes nothing, and its token keeps the failure', async () => {
    await control.inject({ kind: 'commit-conflict', pattern: '^INSERT' });
    const settings = { ClientRequestToken: randomUUID() };
    expect((await finish(insert(10), settings)).Status?.AthenaError?.ErrorType).toBe(233);
    await expect(run(insert(10), settings)).rejects.toThrow(/^ICEBERG_COMMIT_ERROR/);
    expect(await copiesOf(10)).toBe(0);
  });

  test.each([
    ['fail', 11, 0],
    ['fail-after-commit', 12, 1],
  ] as const)('%s reports the given reason', async (kind, n, copies) => {
    await control.inject({ kind, pattern: '^INSERT', reason: 'Out of fuel' });
    await expect(run(insert(n))).rejects.toThrow('Out of fuel');
    expect(await copiesOf(n)).toBe(copies);
  });

  test('a statement that stays running ends later, or is stopped before it writes', async () => {
    await control.inject({ kind: 'stay-running', pattern: '^INSERT', ms: 1500, times: 2 });
    const id = await start(insert(13));
    expect((await describeQuery(id)).Status?.State).toBe('RUNNING');
    await athena.stopQueryExecution({ QueryExecutionId: id });
    expect((await finish(insert(14))).Statistics?.TotalExecutionTimeInMillis).toBeGreaterThanOrEqual(1500);
    expect((await describeQuery(id)).Status?.State).toBe('CANCELLED');
    expect([await copiesOf(13), await copiesOf(14)]).toEqual([0, 1]);
  });

  test('a twenty-first active statement is refused', async () => {
    await control.inject({ kind: 'stay-running', pattern: 'SELECT 20', ms: 60_000, times: 20 });
    const ids = await Promise.all(Array.from({ length: 20 }, () => start('SELECT 20')));
    await expect(start('SELECT 21')).rejects.toMatchObject({ name: 'TooManyRequestsException' });
    for (const id of ids) await athena.stopQueryExecution({ QueryExecutionId: id });
  });

  test('maintenance can ask for more runs', async () => {
    await control.inject({ kind: 'more-runs-needed', pattern: '^(OPTIMIZE|VACUUM)', times: 2 });
    await expect(run('OPTIMIZE counted REWRITE DATA USING BIN_PACK')).rejects.toThrow(/^ICEBERG_OPTIMIZE_MORE_RUNS/);
    await expect(run('VACUUM counted')).rejects.toThrow(/^ICEBERG_VACUUM_MORE_RUNS_NEEDED/);
  });
});
