/*
description: >-
  Each team's pit stops at racing speed: the seconds lost in the lane against the quickest stop of the same race, as
  lanes differ in length, and how often it tried the undercut.
*/
with stops as (
    select
        pitstops.year,
        results.team_name,
        pitstops.undercut_attempt,
        pitstops.pit_duration - min(pitstops.pit_duration) over (partition by pitstops.session_key) as seconds_lost
    from f1_silver_db.pitstops_silver as pitstops
    inner join f1_silver_db.race_results_silver as results
        on pitstops.session_key = results.session_key and pitstops.driver_number = results.driver_number
    where not pitstops.safety_car_stop
        and not pitstops.red_flag_stop
        and pitstops.tire_compound_new is not null
)

select
    year,
    team_name,
    count(*) as pit_stops,
    round(avg(seconds_lost), 2) as mean_seconds_lost,
    count_if(undercut_attempt) as undercut_attempts
from stops
group by year, team_name
order by year desc, mean_seconds_lost
