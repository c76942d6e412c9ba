description: One row for each driver.
key: [driver_id]
also_named: [driver]
aliases:
  forename: [name.forename]
  surname: [name.surname]
columns:
  driver_id: integer | The driver.
  driver_ref: varchar | The driver's name in short, such as max_verstappen.
  number: integer | The permanent car number, which drivers have had since 2014.
  code: varchar | The driver's three letters.
  forename: varchar | The given name.
  surname: varchar | The family name.
  dob: date | The date of birth.
  nationality: varchar | Such as British.
  url: varchar | The driver's Wikipedia page.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [driver_id, driver_ref, number, code, forename, surname, dob, nationality, url]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
