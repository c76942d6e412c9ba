/*
description: >-
  Every race, sprint and qualifying result of a known season, under the acronym that gold knows its driver by. Where a
  session has no drivers, that is the acronym seen with the same number that season, or else the number, as in #44.
*/
with results as (
    select
        year, session_key, session_start, 'Race' as session_name,
        driver_number, name_acronym, full_name, team_name,
        validated_points as points,
        case when standardized_status <> 'Disqualified' then position end as grand_prix_position,
        cast(null as integer) as qualifying_position
    from f1_silver_db.race_results_silver

    union all

    select
        year, session_key, session_start, 'Sprint' as session_name,
        driver_number, name_acronym, full_name, team_name,
        validated_points as points, null as grand_prix_position, null as qualifying_position
    from f1_silver_db.sprint_results_silver

    union all

    select
        year, session_key, session_start, 'Qualifying' as session_name,
        driver_number, name_acronym, full_name, team_name,
        null as points, null as grand_prix_position, position as qualifying_position
    from f1_silver_db.qualifying_results_silver
),

-- Session keys do not follow the calendar.
dated as (
    select
        *,
        row_number() over (partition by year order by session_start nulls first, session_key, driver_number) as recency
    from results
    where year is not null
)

select
    year,
    session_key,
    session_name,
    driver_number,
    coalesce(
        name_acronym,
        max_by(name_acronym, case when name_acronym is not null then recency end)
            over (partition by year, driver_number),
        '#' || cast(driver_number as varchar)
    ) as name_acronym,
    full_name,
    team_name,
    points,
    grand_prix_position,
    qualifying_position,
    recency
from dated
