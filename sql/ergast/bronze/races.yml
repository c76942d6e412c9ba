description: One row for each Grand Prix, run or planned. Older files end at url.
key: [race_id]
partition_by: [year]
two_digit_years_from: 1950
columns:
  race_id: integer | The race.
  year: integer | The season.
  round: integer | Its place in the season, from 1.
  circuit_id: integer | The circuit.
  name: varchar | Such as British Grand Prix.
  date: date | The day of the race.
  time: varchar | Its start in UTC, such as 14:00:00.
  url: varchar | Its Wikipedia page.
  fp1_date: date | The day of first practice.
  fp1_time: varchar | Its start in UTC.
  fp2_date: date | The day of second practice.
  fp2_time: varchar | Its start in UTC.
  fp3_date: date | The day of third practice.
  fp3_time: varchar | Its start in UTC.
  quali_date: date | The day of qualifying.
  quali_time: varchar | Its start in UTC.
  sprint_date: date | The day of the sprint.
  sprint_time: varchar | Its start in UTC.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [race_id, year, round, circuit_id, name, date, time, url]
  - [race_id, year, round, circuit_id, name, date, time, url, fp1_date, fp1_time, fp2_date, fp2_time, fp3_date, fp3_time, quali_date, quali_time, sprint_date, sprint_time]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
