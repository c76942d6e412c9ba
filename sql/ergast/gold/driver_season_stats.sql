/*
description: >-
  One row for each constructor that a driver raced for in a season. The championship columns are the driver's own, so
  they repeat for one who changed teams.
key: [season, driver_id, constructor_id]
partition_by: [season]
rebuild:
  unit: [season]
  inputs:
    ergast_silver.race_results: [season]
    ergast_silver.driver_standings: [season]
columns:
  season: integer | The season.
  driver_id: integer | The driver.
  constructor_id: integer | The constructor.
  driver_name: varchar | The driver's name.
  team_name: varchar | The constructor's name.
  races_count: integer | The Grands Prix entered. A shared drive counts once, with its best result.
  finished_races: integer | Those finished, lapped or not. NULL with no statuses loaded.
  dnf_count: integer | Those not finished, for any reason. NULL with no statuses loaded.
  total_points: double | The points from Grands Prix, without sprints.
  points_per_race: double | Those points for each Grand Prix entered.
  wins: integer | The Grands Prix won.
  podiums: integer | The Grands Prix finished in the top three.
  avg_grid_position: double | The mean place on the grid, without grid 0.
  avg_finish_position: double | The mean place at the finish, when classified.
  avg_grid_vs_finish: double | The mean of grid minus finish, over races with both. Positive gains places.
  final_champ_points: double | The championship points after the last round that has standings, or 0.
  final_champ_position: integer | The place in the championship then, or 0.
  season_wins_recorded: integer | The wins that those standings state, or 0.
*/
with results as (
    select *
    from ergast_silver.race_results
    where season is not null
),

standings as (
    select season, driver_id, points, position, wins
    from {{ final_standings(ergast_silver.driver_standings) }} as standings
),

races_entered as (
    select
        season,
        driver_id,
        constructor_id,
        driver_name,
        team_name,
        min(nullif(grid, 0)) as grid,
        min(position) as position,
        {{ sum_points(points) }} as points,
        bool_or({{ did_finish(status_description) }}) as did_finish
    from results
    group by season, race_id, driver_id, constructor_id, driver_name, team_name
),

totals as (
    select
        season,
        driver_id,
        constructor_id,
        driver_name,
        team_name,
        count(*) as races_count,
        {{ count_known(did_finish) }} as finished_races,
        {{ count_known(not did_finish) }} as dnf_count,
        {{ sum_points(points) }} as total_points,
        count_if(position = 1) as wins,
        count_if(position <= 3) as podiums,
        {{ mean(grid) }} as avg_grid_position,
        {{ mean(position) }} as avg_finish_position,
        {{ mean(grid - position) }} as avg_grid_vs_finish
    from races_entered
    group by season, driver_id, constructor_id, driver_name, team_name
)

select
    totals.*,
    {{ ratio(totals.total_points, totals.races_count) }} as points_per_race,
    coalesce(standings.points, 0) as final_champ_points,
    coalesce(standings.position, 0) as final_champ_position,
    coalesce(standings.wins, 0) as season_wins_recorded
from totals
left join standings on totals.season = standings.season and totals.driver_id = standings.driver_id
