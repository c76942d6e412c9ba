/*
description: Each season's champion driver. For a season under way, it is the leader.
*/
select
    season,
    driver_name,
    array_join(array_agg(team_name order by races_count desc, team_name), ', ') as teams,
    final_champ_points as points,
    season_wins_recorded as wins
from ergast_gold.driver_season_stats
where final_champ_position = 1
group by season, driver_name, final_champ_points, season_wins_recorded
order by season desc
