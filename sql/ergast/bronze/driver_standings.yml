description: One row for each driver in the championship after a race.
key: [race_id, driver_id]
columns:
  driver_standings_id: integer | The row's number in the database.
  race_id: integer | The race.
  driver_id: integer | The driver.
  points: double | The championship points after the race.
  position: integer | The place in the championship.
  position_text: varchar | The place, or a letter such as D for disqualified or E for excluded.
  wins: integer | The season's wins so far.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [driver_standings_id, race_id, driver_id, points, position, position_text, wins]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
