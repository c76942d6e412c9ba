description: One row for each pit stop in a Grand Prix.
key: [race_id, driver_id, stop]
columns:
  race_id: integer | The race.
  driver_id: integer | The driver.
  stop: integer | The driver's stop, from 1.
  lap: integer | The lap that the car came in on.
  time: varchar | The local time of day, such as 17:05:23.
  duration: varchar | The time in the pit lane, such as 26.898, or 16:44.718 under a red flag.
  milliseconds: bigint | The time in the pit lane in milliseconds.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [race_id, driver_id, stop, lap, time, duration, milliseconds]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
