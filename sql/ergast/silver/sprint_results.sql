/*
description: One row for each driver in a sprint.
key: [result_id]
partition_by: [season]
rebuild:
  unit: [race_id]
  inputs:
    ergast_bronze.sprint_results: [race_id]
    ergast_silver.races: [race_id]
columns:
  result_id: integer | The result.
  race_id: integer | The race.
  driver_id: integer | The driver.
  constructor_id: integer | The constructor.
  number: integer | The number on the car.
  grid: integer | The place on the grid, or 0 for a car that had none.
  position: integer | The place in the classification, or NULL for a car that has none.
  position_text: varchar | The place, or a letter such as R for retired or D for disqualified.
  position_order: integer | The place among all entries, classified or not.
  points: double | The points scored.
  laps: integer | The laps completed.
  finish_time_str: varchar | The winner's time or the gap to it, such as 1:34:50.616 or +5.478.
  finish_time_ms: bigint | The car's whole time in milliseconds, if it was on the winner's lap.
  fastest_lap: integer | The number of the car's fastest lap.
  fastest_lap_time: varchar | That lap's time, such as 1:27.452.
  status_id: integer | How the car's race ended.
  season: integer | The season, or NULL until the race has arrived.
  round: integer | The race's place in the season, from 1.
  race_name: varchar | Such as British Grand Prix.
  circuit_name: varchar | The circuit's name.
  location: varchar | The circuit's town or district.
  country: varchar | The circuit's country.
  driver_name: varchar | The driver's name.
  driver_nationality: varchar | The driver's nationality.
  team_name: varchar | The constructor's name.
  team_nationality: varchar | The constructor's nationality.
  status_description: varchar | Such as Finished, +1 Lap or Engine.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
  _source_file: varchar | The file that the row came from.
checks:
  result_identified: { not_null: [race_id, driver_id, constructor_id], action: quarantine }
  season_possible: { column: season, min: 1950, max: 2030, nulls: pass, action: quarantine }
  race_arrived: { not_null: [season] }
  entrants_arrived: { not_null: [driver_name, team_name] }
*/
select
    result_id,
    race_id,
    driver_id,
    constructor_id,
    number,
    grid,
    position,
    {{ trimmed(position_text) }} as position_text,
    position_order,
    points,
    laps,
    {{ trimmed(time) }} as finish_time_str,
    milliseconds as finish_time_ms,
    fastest_lap,
    {{ trimmed(fastest_lap_time) }} as fastest_lap_time,
    status_id,
    season,
    round,
    race_name,
    circuit_name,
    location,
    country,
    driver_name,
    driver_nationality,
    team_name,
    team_nationality,
    status_description,
    data_source,
    ingestion_date,
    _source_file
from {{ described_results({{ latest(ergast_bronze.sprint_results) }}) }} as results
