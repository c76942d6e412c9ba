import { join } from 'node:path';
import { TestLake } from '../support/lake';
import { describeWithRealData } from '../support/real-data';

describeWithRealData('OpenF1 files as others saved them', (data) => {
  let lake: TestLake;
  beforeAll(async () => {
    lake = await TestLake.create();
    const select = ['meetings', 'sessions', 'drivers', 'laps', 'stints'].map((name) => `f1_bronze_db.${name}`);
    await lake.run('openf1', { landing: join(data, 'openf1/as-saved'), select });
  });
  afterAll(() => {
    lake.dispose();
  });

  it('loads every file with nothing rescued, but for the ragged one', async () => {
    const sql = `select split_part(source_file, '/', 1) as folder, status, count(*) as files, sum(rows_rescued) as rescued
      from ops.files group by 1, 2 order by 1`;
    expect(await lake.query(sql)).toEqual([
      { folder: 'pandas-parquet', status: 'loaded', files: 40, rescued: 0 },
      { folder: 'ragged', status: 'rejected', files: 1, rescued: 0 },
      { folder: 'semicolon-bom', status: 'loaded', files: 2, rescued: 0 },
      { folder: 'utf16', status: 'loaded', files: 2, rescued: 0 },
    ]);
    expect(await lake.query("select reason from ops.files where status = 'rejected'")).toEqual([
      { reason: expect.stringMatching(/^Row 2 has \d\d fields for 16 columns, so the file is ragged/) as unknown },
    ]);
  });

  it('reads one session alike from UTF-16 JSON and from semicolons', async () => {
    const sql = 'select date_start, country_name from f1_bronze_db.sessions where session_key = 9636';
    const [first, second] = await lake.query(sql);
    expect(first).toEqual({ date_start: '2024-11-03 15:30:00.000', country_name: 'Brazil' });
    expect(second).toEqual(first);
  });
});
