/*
description: >-
  Race pace on each tyre compound at each Grand Prix, from green-flag laps. The first lap and the laps into and out of
  the pit lane are left out.
*/
select
    laps.year,
    laps.grand_prix_name,
    laps.tire_compound,
    count(*) as clean_laps,
    round(avg(laps.lap_time_millis)) as mean_lap_millis,
    min(laps.lap_time_millis) as best_lap_millis
from f1_silver_db.laps_silver as laps
left join f1_silver_db.pitstops_silver as stops
    on laps.session_key = stops.session_key
    and laps.driver_number = stops.driver_number
    and laps.lap_number between stops.lap_number and stops.lap_number + 1
where laps.session_type = 'Race'
    and laps.track_status = 'GREEN'
    and laps.lap_number > 1
    and laps.lap_time_millis is not null
    and stops.session_key is null
group by laps.year, laps.grand_prix_name, laps.tire_compound
order by laps.year desc, laps.grand_prix_name, mean_lap_millis
