description: One row for each constructor in the championship after a race.
key: [race_id, constructor_id]
columns:
  constructor_standings_id: integer | The row's number in the database.
  race_id: integer | The race.
  constructor_id: integer | The constructor.
  points: double | The championship points after the race.
  position: integer | The place in the championship.
  position_text: varchar | The place, or a letter such as D for disqualified or E for excluded.
  wins: integer | The season's wins so far.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [constructor_standings_id, race_id, constructor_id, points, position, position_text, wins]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
