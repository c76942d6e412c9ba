/*
description: The constructors' championship, with one row for each team in a season.
key: [year, team_name]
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
  team_name: varchar | The team. Unknown, which has no position, holds the results of sessions whose drivers are missing.
  points: double | The points that the rules give for races and sprints, to the team driven for that day.
  wins: integer | The Grands Prix won.
  podiums: integer | The top-three finishes in Grands Prix, counting each car.
checks:
  team_known: { expect: '{{ is_known_team(team_name) }}' }
*/
with seasons as (
    select
        year,
        coalesce(team_name, 'Unknown') as team_name,
        sum(points) as points,
        count(case when grand_prix_position = 1 then 1 end) as wins,
        count(case when grand_prix_position <= 3 then 1 end) as podiums,
        {{ countback(grand_prix_position) }} as countback
    from {{ season_results() }} as results
    where session_name in ('Race', 'Sprint')
    group by year, coalesce(team_name, 'Unknown')
)

select
    year,
    case when team_name <> 'Unknown' then
        row_number() over (partition by year order by team_name = 'Unknown', points desc, countback, team_name)
    end as position,
    team_name,
    points,
    wins,
    podiums
from seasons
