description: One row for each driver in qualifying.
key: [qualify_id]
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
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [qualify_id, race_id, driver_id, constructor_id, number, position, q1, q2, q3]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
