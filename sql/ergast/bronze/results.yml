description: One row for each car that a driver entered in a Grand Prix.
key: [result_id]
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
  time: varchar | The winner's time or the gap to it, such as 1:34:50.616 or +5.478.
  milliseconds: bigint | The car's whole time in milliseconds, if it was on the winner's lap.
  fastest_lap: integer | The number of the car's fastest lap.
  rank: integer | That lap's place among the cars' fastest laps.
  fastest_lap_time: varchar | That lap's time, such as 1:27.452.
  fastest_lap_speed: double | That lap's mean speed in km/h.
  status_id: integer | How the car's race ended.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [result_id, race_id, driver_id, constructor_id, number, grid, position, position_text, position_order, points, laps, time, milliseconds, fastest_lap, rank, fastest_lap_time, fastest_lap_speed, status_id]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
