description: One row for each way that a car's race can end.
key: [status_id]
columns:
  status_id: integer | The status.
  status: varchar | Such as Finished, +1 Lap or Engine.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [status_id, status]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
