/*
description: One row for each driver in the championship after a race.
key: [race_id, driver_id]
partition_by: [season]
rebuild:
  unit: [race_id]
  inputs:
    ergast_bronze.driver_standings: [race_id]
    ergast_silver.races: [race_id]
columns:
  driver_standings_id: integer | The row's number in the database.
  race_id: integer | The race.
  driver_id: integer | The driver.
  points: double | The championship points after the race.
  position: integer | The place in the championship.
  position_text: varchar | The place, or a letter such as D for disqualified or E for excluded.
  wins: integer | The season's wins so far.
  season: integer | The season, or NULL until the race has arrived.
  round: integer | The race's place in the season, from 1.
  race_name: varchar | Such as British Grand Prix.
  driver_name: varchar | The driver's name.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
  _source_file: varchar | The file that the row came from.
checks:
  race_arrived: { not_null: [season] }
*/
select
    driver_standings_id,
    race_id,
    driver_id,
    points,
    position,
    {{ trimmed(position_text) }} as position_text,
    wins,
    season,
    round,
    race_name,
    driver_name,
    data_source,
    ingestion_date,
    _source_file
from {{ with_season_and_driver({{ latest(ergast_bronze.driver_standings) }}) }} as standings
