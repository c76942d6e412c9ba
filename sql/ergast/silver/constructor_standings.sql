/*
description: One row for each constructor in the championship after a race, since 1958.
key: [race_id, constructor_id]
partition_by: [season]
rebuild:
  unit: [race_id]
  inputs:
    ergast_bronze.constructor_standings: [race_id]
    ergast_silver.races: [race_id]
columns:
  constructor_standings_id: integer | The row's number in the database.
  race_id: integer | The race.
  constructor_id: integer | The constructor.
  points: double | The championship points after the race.
  position: integer | The place in the championship.
  position_text: varchar | The place, or a letter such as D for disqualified or E for excluded.
  wins: integer | The season's wins so far.
  season: integer | The season, or NULL until the race has arrived.
  round: integer | The race's place in the season, from 1.
  race_name: varchar | Such as British Grand Prix.
  team_name: varchar | The constructor's name.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
  _source_file: varchar | The file that the row came from.
checks:
  race_arrived: { not_null: [season] }
*/
select
    standings.constructor_standings_id,
    standings.race_id,
    standings.constructor_id,
    standings.points,
    standings.position,
    {{ trimmed(standings.position_text) }} as position_text,
    standings.wins,
    races.year as season,
    races.round,
    races.name as race_name,
    constructors.team_name,
    standings.data_source,
    standings.ingestion_date,
    standings._source_file
from {{ latest(ergast_bronze.constructor_standings) }} as standings
left join ergast_silver.races as races on standings.race_id = races.race_id
left join ergast_silver.constructors as constructors on standings.constructor_id = constructors.constructor_id
