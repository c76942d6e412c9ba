import { loadedLake } from './loaded-lake';
import { at, meeting, session } from './rows';

const flat = (meeting_name: string) => ({ meeting_key: null, meeting_name });

describe('sessions_silver', () => {
  const lake = loadedLake({
    'meetings.json': [meeting(1, 'Saudi Arabian Grand Prix'), meeting(2, 'São Paulo Grand Prix'), meeting(3)],
    'sessions.json': [
      session(10, 'Practice 1'),
      session(11, 'Qualifying', { date_end: at(3659) }),
      session(12, 'Race'),
      session(20, 'Sprint Qualifying', { session_type: 'Qualifying' }),
      session(21, 'Sprint'),
      session(22, 'Race'),
      session(32, 'Race', { meeting_name: 'Emilia-Romagna Grand Prix' }),
      session(42, 'Race', { year: null }),
      session(51, 'Sprint', flat('Formula 1 Miami Grand Prix 2024')),
      session(52, 'Race', flat('Formula 1 Miami Grand Prix 2024')),
      session(62, 'Race', flat('FORMULA 1 BAHRAIN GRAND PRIX 2024')),
    ],
    'sessions/year=2025/grand_prix=sakhir/session_type=race/sessions_72.json': [
      { session_key: 72, session_name: 'Race', meeting_name: 'Formula 1 Bahrain Grand Prix 2025' },
    ],
  });
  const valueOf = async (column: string, key: number): Promise<unknown> =>
    (await lake.column(`select ${column} from f1_silver_db.sessions_silver where session_key = ${key}`))[0];

  it('keeps the sessions named Qualifying or Race, whatever their type', async () => {
    expect(await lake.column('select session_key from f1_silver_db.sessions_silver order by 1')).toEqual([
      11, 12, 22, 32, 42, 52, 62, 72,
    ]);
  });

  it.each([
    ['joins words', 12, 'saudi_arabian'],
    ['folds accents', 22, 'sao_paulo'],
    ['prefers the name that a session states', 32, 'emilia_romagna'],
    ['is NULL until the meeting arrives', 42, null],
    ['drops Formula 1 and the year', 52, 'miami'],
    ['ignores letter case', 62, 'bahrain'],
  ])('grand_prix_name %s', async (_, key, name) => {
    expect(await valueOf('grand_prix_name', key)).toBe(name);
  });

  it('finds a sprint weekend by its Sprint session, with or without a meeting key', async () => {
    expect(
      await lake.column('select session_key from f1_silver_db.sessions_silver where is_sprint_weekend order by 1'),
    ).toEqual([22, 52]);
  });

  it('counts whole minutes', async () => {
    expect(await valueOf('session_duration_minutes', 11)).toBe(60);
  });

  it('takes a missing year from the start', async () => {
    expect(await valueOf('year', 42)).toBe(2024);
  });

  it('takes the year and the type from folders', async () => {
    expect([await valueOf('year', 72), await valueOf('session_type', 72)]).toEqual([2025, 'Race']);
  });
});
