description: One row for each constructor in a Grand Prix.
key: [race_id, constructor_id]
columns:
  constructor_results_id: integer | The row's number in the database.
  race_id: integer | The race.
  constructor_id: integer | The constructor.
  points: double | The points scored that weekend.
  status: varchar | D if the points were taken away.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [constructor_results_id, race_id, constructor_id, points, status]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
