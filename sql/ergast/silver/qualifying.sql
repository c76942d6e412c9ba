/*
description: One row for each driver in qualifying, since 1994.
key: [qualify_id]
partition_by: [season]
rebuild:
  unit: [race_id]
  inputs:
    ergast_bronze.qualifying: [race_id]
    ergast_silver.races: [race_id]
columns:
  qualify_id: integer | The entry.
  race_id: integer | The race.
  driver_id: integer | The driver.
  constructor_id: integer | The constructor.
  number: integer | The number on the car.
  position: integer | The place in qualifying, before grid penalties.
  q1: varchar | The best time in the first segment, such as 1:26.572.
  q2: varchar | The best time in the second segment.
  q3: varchar | The best time in the third segment.
  season: integer | The season, or NULL until the race has arrived.
  round: integer | The race's place in the season, from 1.
  race_name: varchar | Such as British Grand Prix.
  driver_name: varchar | The driver's name.
  team_name: varchar | The constructor's name.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
  _source_file: varchar | The file that the row came from.
checks:
  race_arrived: { not_null: [season] }
*/
select
    entries.qualify_id,
    entries.race_id,
    entries.driver_id,
    entries.constructor_id,
    entries.number,
    entries.position,
    {{ trimmed(entries.q1) }} as q1,
    {{ trimmed(entries.q2) }} as q2,
    {{ trimmed(entries.q3) }} as q3,
    entries.season,
    entries.round,
    entries.race_name,
    entries.driver_name,
    constructors.team_name,
    entries.data_source,
    entries.ingestion_date,
    entries._source_file
from {{ with_season_and_driver({{ latest(ergast_bronze.qualifying) }}) }} as entries
left join ergast_silver.constructors as constructors on entries.constructor_id = constructors.constructor_id
