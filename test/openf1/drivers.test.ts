import { loadedLake } from './loaded-lake';
import { car, on, session } from './rows';

const TEAMS = [
  ['Red Bull Racing Honda RBPT', 'Red Bull'],
  ['RB19', 'Red Bull'],
  ['RB', 'RB'],
  ['Visa Cash App RB F1 Team', 'RB'],
  ['Racing Bulls Red Bull Ford', 'Racing Bulls'],
  ['McLaren Mercedes', 'McLaren'],
  ['Haas Ferrari', 'Haas'],
  ['Mercedes-AMG Petronas', 'Mercedes'],
  ['Scuderia Ferrari HP', 'Ferrari'],
  ['Alpine Renault', 'Alpine'],
  ['Aston Martin Aramco Mercedes', 'Aston Martin'],
  ['WILLIAMS MERCEDES', 'Williams'],
  ['AlphaTauri Honda RBPT', 'AlphaTauri'],
  ['Alfa Romeo Ferrari', 'Alfa Romeo'],
  ['Stake F1 Team Kick Sauber', 'Kick Sauber'],
  ['Audi', 'Audi'],
  ['Cadillac Ferrari', 'Cadillac'],
  ['Racing Point BWT Mercedes', 'Racing Point BWT Mercedes'],
  ['Saudi Racing', 'Saudi Racing'],
];
const FIRST_TEAM_NUMBER = 70;

const ada = { full_name: 'Ada ASH', name_acronym: 'ASH' };
const ben = { full_name: 'Ben BIRCH', name_acronym: 'BIR' };
const cy = { full_name: 'Cy CEDAR', name_acronym: 'CED' };

describe('drivers_silver', () => {
  const lake = loadedLake({
    // The keys run against the calendar, as they do in places in OpenF1.
    'sessions.json': [
      session(92, 'Race', on('2024-03-01')),
      session(82, 'Race', on('2024-04-01')),
      session(72, 'Race', on('2024-05-01')),
      session(61, 'Sprint', on('2024-06-01')),
      session(52, 'Race', on('2025-03-01')),
      session(40, 'Practice 1', on('2025-04-01')),
    ],
    'drivers.json': [
      car(92, 1, { ...ada, team_name: 'Ferrari', team_colour: 'e80020', country_code: 'ITA' }),
      car(82, 1, ada),
      car(52, 1, { ...ben, team_name: 'McLaren' }),
      car(52, 3, { ...ada, full_name: 'Ada Mae ASH' }),
      car(40, 1, { full_name: 'Rex RESERVE', name_acronym: 'RES' }),
      car(40, 98, { full_name: 'Pat PRACTICE', name_acronym: 'PRA' }),
      car(92, 5, { ...cy, team_name: 'Alpine', nationality: 'French', country_code: 'FRA' }),
      car(82, 5, { ...cy, team_name: 'Williams' }),
      car(82, 5, { ...cy, team_name: null }),
      car(72, 5),
      ...TEAMS.map(([team_name], index) => car(92, FIRST_TEAM_NUMBER + index, { team_name })),
    ],
    'results.json': [
      car(92, 1, { position: 1 }),
      car(82, 1, { dnf: true }),
      car(72, 1, { position: 3 }),
      car(61, 1, { position: 1 }),
      car(52, 3, { position: 1 }),
      car(52, 1, { position: 2 }),
      car(92, 5, { dns: true }),
      car(82, 5, { position: 4 }),
    ],
  });
  const driver = async (number: number, columns: string): Promise<unknown> =>
    (await lake.rows(`select ${columns} from f1_silver_db.drivers_silver where driver_number = ${number}`))[0];

  it('describes whoever last raced with a number, and ignores practice', async () => {
    expect(await driver(1, 'full_name, team_name')).toEqual(['Ben BIRCH', 'McLaren']);
    expect(await driver(98, 'full_name')).toBeUndefined();
  });

  it("gives a number's new holder nothing of the last one's", async () => {
    expect(await driver(1, 'nationality, team_colour, total_races, wins, podiums')).toEqual([null, null, 1, 0, 1]);
  });

  it('keeps what is known of a person under a new number and a new spelling', async () => {
    expect(await driver(3, 'full_name, nationality, team_colour')).toEqual(['Ada Mae ASH', 'ITA', 'E80020']);
  });

  it("counts a person's Grands Prix under every number, one with no drivers row included", async () => {
    expect(await driver(3, 'total_races, wins, podiums')).toEqual([4, 2, 3]);
  });

  it('does not count a race that the driver did not start', async () => {
    expect(await driver(5, 'total_races')).toEqual([1]);
  });

  it('lets neither a blank repeat nor a blank later session erase a value', async () => {
    expect(await driver(5, 'full_name, team_name')).toEqual(['Cy CEDAR', 'Williams']);
  });

  it('prefers a stated nationality to a country code', async () => {
    expect(await driver(5, 'nationality')).toEqual(['French']);
  });

  it.each(TEAMS.map((names, index) => [...names, FIRST_TEAM_NUMBER + index]))(
    'reads %s as %s',
    async (_, team, number) => {
      expect(await driver(Number(number), 'team_name')).toEqual([team]);
    },
  );
});
