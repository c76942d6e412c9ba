/*
description: One row for each Grand Prix, run or planned.
key: [race_id]
columns:
  race_id: integer | The race.
  year: integer | The season.
  round: integer | Its place in the season, from 1.
  circuit_id: integer | The circuit.
  name: varchar | Such as British Grand Prix.
  date: date | The day of the race.
  time: varchar | Its start in UTC, such as 14:00:00.
  fp1_date: date | The day of first practice.
  fp1_time: varchar | Its start in UTC.
  fp2_date: date | The day of second practice.
  fp2_time: varchar | Its start in UTC.
  fp3_date: date | The day of third practice.
  fp3_time: varchar | Its start in UTC.
  quali_date: date | The day of qualifying.
  quali_time: varchar | Its start in UTC.
  sprint_date: date | The day of the sprint.
  sprint_time: varchar | Its start in UTC.
  data_source: varchar | The label of the run that first loaded these values.
  ingestion_date: date | The day that these values were first loaded.
checks:
  race_placed: { not_null: [year, round] }
  date_in_season: { expect: year(date) = year, nulls: pass }
*/
with versions as (
    select
        *,
        dense_rank() over (
            order by race_id, year, round, circuit_id, name, date, time, fp1_date, fp1_time, fp2_date, fp2_time,
                fp3_date, fp3_time, quali_date, quali_time, sprint_date, sprint_time
        ) as version
    from ergast_bronze.races
)

select
    race_id,
    year,
    round,
    circuit_id,
    {{ trimmed(name) }} as name,
    date,
    {{ trimmed(time) }} as time,
    fp1_date,
    {{ trimmed(fp1_time) }} as fp1_time,
    fp2_date,
    {{ trimmed(fp2_time) }} as fp2_time,
    fp3_date,
    {{ trimmed(fp3_time) }} as fp3_time,
    quali_date,
    {{ trimmed(quali_time) }} as quali_time,
    sprint_date,
    {{ trimmed(sprint_time) }} as sprint_time,
    first_data_source as data_source,
    first_ingestion_date as ingestion_date
from {{ current_versions(versions, race_id) }} as races
