/*
description: Each driver's points and running total after each weekend of the latest season, sprints included.
*/
with results as (
    select year, meeting_key, grand_prix_name, session_start, name_acronym, validated_points
    from f1_silver_db.race_results_silver
    union all
    select year, meeting_key, grand_prix_name, session_start, name_acronym, validated_points
    from f1_silver_db.sprint_results_silver
),

weekends as (
    select meeting_key, grand_prix_name, name_acronym, min(session_start) as raced_at, sum(validated_points) as points
    from results
    where year = (select max(year) from results)
    group by meeting_key, grand_prix_name, name_acronym
)

select
    grand_prix_name,
    name_acronym,
    points,
    sum(points) over (partition by name_acronym order by raced_at) as total_points
from weekends
order by min(raced_at) over (partition by meeting_key), total_points desc
