/*
description: One row for each pit stop in a Grand Prix, since 2011. A wait under a red flag is a stop too.
key: [race_id, driver_id, stop]
partition_by: [season, race_id]
rebuild:
  unit: [race_id]
  inputs:
    ergast_bronze.pit_stops: [race_id]
    ergast_silver.races: [race_id]
columns:
  race_id: integer | The race.
  driver_id: integer | The driver.
  stop: integer | The driver's stop, from 1.
  lap: integer | The lap that the car came in on.
  time_of_day: varchar | The local time of day, such as 17:05:23.
  pit_time_str: varchar | The time in the pit lane, such as 26.898, or 16:44.718 under a red flag.
  pit_time_ms: bigint | The time in the pit lane in milliseconds.
  season: integer | The season, or NULL until the race has arrived.
  driver_name: varchar | The driver's name.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
  _source_file: varchar | The file that the row came from.
checks:
  pit_time_possible: { column: pit_time_ms, min: 0, nulls: pass }
  race_arrived: { not_null: [season] }
*/
select
    race_id,
    driver_id,
    stop,
    lap,
    {{ trimmed(time) }} as time_of_day,
    {{ trimmed(duration) }} as pit_time_str,
    milliseconds as pit_time_ms,
    season,
    driver_name,
    data_source,
    ingestion_date,
    _source_file
from {{ with_season_and_driver({{ latest(ergast_bronze.pit_stops) }}) }} as stops
