description: One row for each lap that a driver completed in a Grand Prix.
key: [race_id, driver_id, lap]
columns:
  race_id: integer | The race.
  driver_id: integer | The driver.
  lap: integer | The car's lap, from 1.
  position: integer | The car's place at the end of the lap.
  time: varchar | The lap time, such as 1:38.109.
  milliseconds: bigint | The lap time in milliseconds.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [race_id, driver_id, lap, position, time, milliseconds]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
