/*
description: One row for each lap that a driver completed in a Grand Prix, since 1996.
key: [race_id, driver_id, lap]
partition_by: [season, race_id]
rebuild:
  unit: [race_id]
  inputs:
    ergast_bronze.lap_times: [race_id]
    ergast_silver.races: [race_id]
columns:
  race_id: integer | The race.
  driver_id: integer | The driver.
  lap: integer | The car's lap, from 1.
  lap_position: integer | The car's place at the end of the lap.
  lap_time_str: varchar | The lap time, such as 1:38.109.
  lap_time_ms: bigint | The lap time in milliseconds.
  season: integer | The season, or NULL until the race has arrived.
  driver_name: varchar | The driver's name.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
  _source_file: varchar | The file that the row came from.
checks:
  lap_identified: { not_null: [race_id, driver_id, lap], action: quarantine }
  lap_time_possible: { column: lap_time_ms, min: 0, nulls: pass, action: quarantine }
  race_arrived: { not_null: [season] }
*/
select
    race_id,
    driver_id,
    lap,
    position as lap_position,
    time as lap_time_str,
    milliseconds as lap_time_ms,
    season,
    driver_name,
    data_source,
    ingestion_date,
    _source_file
from {{ with_season_and_driver({{ latest(ergast_bronze.lap_times) }}) }} as laps
