/*
description: One row for each Grand Prix and each qualifying session for one. Sprints and practice are left out.
key: [session_key]
partition_by: [year, grand_prix_name]
# No rebuild unit, since a season is 48 rows and a correction can move a session to another weekend.
columns:
  session_key: integer | The session.
  session_name: varchar | Qualifying or Race.
  session_type: varchar | The type that the source gives, which should be the same as the name.
  meeting_key: integer | The weekend.
  meeting_name: varchar | The weekend's name.
  location: varchar | The town or district.
  country_name: varchar | The country.
  circuit_short_name: varchar | The circuit.
  date_start: timestamp | The scheduled start.
  date_end: timestamp | The scheduled end.
  session_duration_minutes: integer | Whole minutes from start to end.
  is_sprint_weekend: boolean | Whether the weekend has a session named Sprint.
  is_cancelled: boolean | Whether the session was called off.
  grid_session_key: integer | For a race, the qualifying session under which OpenF1 files its grid.
  year: integer | The season.
  grand_prix_name: varchar | The weekend's name in short, such as sao_paulo.
  _source_file: varchar | The file that the row came from.
checks:
  sessions_present:
    description: Sessions were loaded and none is a race or qualifying, so their names are not what this table expects.
    offenders: >-
      select loaded.sessions
      from (select count(*) as sessions from f1_bronze_db.sessions) as loaded
      cross join (select count(*) as sessions from {{ this }}) as kept
      where loaded.sessions > 0 and kept.sessions = 0
    action: block
  ends_after_start: { expect: date_end >= date_start, nulls: pass, action: quarantine }
  year_possible: { column: year, min: 2020, max: 2030, nulls: pass, action: quarantine }
  duration_usual: { column: session_duration_minutes, min: 30, max: 180, nulls: pass, tolerate: 5% }
  season_size_usual:
    offenders: select year from {{ this }} group by year having count(*) > 100
  grand_prix_name_usual: { column: grand_prix_name, matches: '[a-z_]+' }
  session_type_known: { column: session_type, in: [Qualifying, Race] }
*/
select
    session_key,
    if(lower_name = 'race', 'Race', 'Qualifying') as session_name,
    -- A folder such as session_type=race gives the type in lower case.
    case coalesce(lower(session_type), lower_name)
        when 'race' then 'Race'
        when 'qualifying' then 'Qualifying'
        else session_type
    end as session_type,
    meeting_key,
    meeting_name,
    location,
    country_name,
    circuit_short_name,
    date_start,
    date_end,
    date_diff('minute', date_start, date_end) as session_duration_minutes,
    is_sprint_weekend,
    is_cancelled,
    grid_session_key,
    year,
    grand_prix_name,
    _source_file
from {{ weekend_sessions() }} as sessions
where lower_name in ('qualifying', 'race')
