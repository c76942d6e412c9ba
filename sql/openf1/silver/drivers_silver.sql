/*
description: >-
  One row for each car number, describing whoever used it in its latest qualifying or race. The counts belong to that
  person, under whatever numbers they raced.
key: [driver_number]
columns:
  driver_number: integer | The number on the car.
  broadcast_name: varchar | The name as television shows it.
  full_name: varchar | The whole name.
  name_acronym: varchar | The three letters on the timing screen.
  team_name: varchar | The team's short name.
  team_colour: varchar | The team's colour in hexadecimal.
  nationality: varchar | The nationality, or the country's code where the source gives only that.
  total_races: integer | The Grands Prix that the person started, among those loaded.
  wins: integer | The Grands Prix that the person won.
  podiums: integer | The Grands Prix that the person finished in the top three.
  _source_file: varchar | The file that the number's latest entry came from.
checks:
  driver_number_possible: { column: driver_number, min: 1, max: 99, nulls: pass, action: quarantine }
  acronym_usual: { column: name_acronym, matches: '[A-Z]{3}' }
  team_known: { expect: '{{ is_known_team(team_name) }}', nulls: pass }
  session_arrived:
    offenders: select * from {{ rows_without_session(f1_bronze_db.drivers) }} as waiting
*/
with entries_and_results as (
    select
        coalesce(entries.session_key, results.session_key) as session_key,
        coalesce(entries.driver_number, results.driver_number) as driver_number,
        entries.session_key is not null as is_entry,
        entries.broadcast_name,
        entries.full_name,
        entries.name_acronym,
        entries.team_name,
        entries.team_colour,
        entries.nationality,
        entries._source_file,
        results.did_start,
        case when results.standardized_status <> 'Disqualified' then results.position end as position
    from {{ session_drivers() }} as entries
    full join f1_silver_db.race_results_silver as results
        on entries.session_key = results.session_key and entries.driver_number = results.driver_number
),

appearances as (
    select
        appearances.*,
        sessions.year,
        upper(coalesce(appearances.full_name, appearances.broadcast_name)) as upper_name,
        row_number() over (
            order by
                sessions.year nulls first, sessions.date_start nulls first, sessions.session_key,
                appearances.driver_number, appearances.full_name, appearances.name_acronym
        ) as recency
    from entries_and_results as appearances
    inner join f1_silver_db.sessions_silver as sessions on appearances.session_key = sessions.session_key
),

-- The acronym identifies a person, since the spelling of a name varies. A row with only a name borrows its acronym.
named as (
    select
        *,
        upper(coalesce(
            name_acronym,
            max(case when upper_name is not null then name_acronym end) over (partition by upper_name),
            upper_name
        )) as named_person
    from appearances
),

-- A row with no name at all belongs to whoever had the number that season, or else to whoever had it last.
identified as (
    select
        *,
        coalesce(
            named_person,
            max_by(named_person, case when named_person is not null then recency end)
                over (partition by driver_number, year),
            max_by(named_person, case when named_person is not null then recency end)
                over (partition by driver_number order by recency),
            '#' || cast(driver_number as varchar)
        ) as person
    from named
),

careers as (
    select
        driver_number,
        is_entry,
        {{ last_known_within(broadcast_name, recency, person) }} as broadcast_name,
        {{ last_known_within(full_name, recency, person) }} as full_name,
        {{ last_known_within(name_acronym, recency, person) }} as name_acronym,
        {{ last_known_within(team_name, recency, person) }} as team_name,
        {{ last_known_within(team_colour, recency, person) }} as team_colour,
        {{ last_known_within(nationality, recency, person) }} as nationality,
        sum(if(did_start, 1, 0)) over (partition by person) as total_races,
        sum(if(position = 1, 1, 0)) over (partition by person) as wins,
        sum(if(position <= 3, 1, 0)) over (partition by person) as podiums,
        _source_file,
        row_number() over (partition by driver_number, is_entry order by recency desc) as entries_ago
    from identified
)

select
    driver_number,
    broadcast_name,
    full_name,
    name_acronym,
    team_name,
    team_colour,
    nationality,
    total_races,
    wins,
    podiums,
    _source_file
from careers
where is_entry and (entries_ago = 1 or driver_number is null)
