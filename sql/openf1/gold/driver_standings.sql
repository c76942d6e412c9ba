/*
description: The drivers' championship, with one row for each driver in a season.
key: [year, name_acronym]
partition_by: [year]
rebuild:
  unit: [year]
  inputs:
    f1_silver_db.race_results_silver: [year]
    f1_silver_db.sprint_results_silver: [year]
    f1_silver_db.qualifying_results_silver: [year]
columns:
  year: integer | The season.
  position: integer | The place in the championship. A tie on points goes to the better Grand Prix results.
  name_acronym: varchar | The driver's three letters, or the car's number while the season's drivers are missing.
  full_name: varchar | The driver's name.
  team_name: varchar | The team that the driver last raced for.
  points: double | The points that the rules give for races and sprints.
  wins: integer | The Grands Prix won.
  podiums: integer | The Grands Prix finished in the top three.
checks:
  acronym_usual: { column: name_acronym, matches: '[A-Z]{3}' }
*/
with seasons as (
    select
        year,
        name_acronym,
        {{ last_known(full_name, recency) }} as full_name,
        {{ last_known(team_name, recency) }} as team_name,
        sum(points) as points,
        count(case when grand_prix_position = 1 then 1 end) as wins,
        count(case when grand_prix_position <= 3 then 1 end) as podiums,
        {{ countback(grand_prix_position) }} as countback
    from {{ season_results() }} as results
    where session_name in ('Race', 'Sprint')
    group by year, name_acronym
)

select
    year,
    row_number() over (partition by year order by points desc, countback, name_acronym) as position,
    name_acronym,
    full_name,
    team_name,
    points,
    wins,
    podiums
from seasons
