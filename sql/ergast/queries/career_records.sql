/*
description: The twenty drivers with the most Grand Prix wins, and the share of their entries that they won.
*/
select
    driver_name,
    min(season) as first_season,
    max(season) as last_season,
    sum(races_count) as races,
    sum(wins) as wins,
    sum(podiums) as podiums,
    {{ ratio(sum(wins), sum(races_count)) }} as win_share
from ergast_gold.driver_season_stats
group by driver_id, driver_name
order by 5 desc, 6 desc, driver_name
limit 20
