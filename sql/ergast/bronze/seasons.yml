description: One row for each season.
key: [year]
columns:
  year: integer | The season.
  url: varchar | Its Wikipedia page.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [year, url]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
