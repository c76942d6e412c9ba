description: One row for each constructor.
key: [constructor_id]
columns:
  constructor_id: integer | The constructor.
  constructor_ref: varchar | Its name in short, such as red_bull.
  name: varchar | Its name.
  nationality: varchar | Such as British.
  url: varchar | Its Wikipedia page.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [constructor_id, constructor_ref, name, nationality, url]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
