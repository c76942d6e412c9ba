/*
description: >-
  Each car's stints as ranges of laps that never overlap. A lap that two stints claim goes to the earlier, since the
  car drove it on the old tyres and changed them at its end.
*/
with stints as (
    select
        session_key,
        driver_number,
        lap_start,
        lap_end,
        {{ clean_code(compound) }} as compound,
        row_number() over (
            partition by session_key, driver_number order by stint_number, lap_start, lap_end, compound
        ) as stint_order
    from {{ latest(f1_bronze_db.stints) }} as stints
),

-- A missing bound comes from the neighbouring stint, or from the first and last laps that a session can have.
bounded as (
    select
        session_key,
        driver_number,
        compound,
        stint_order,
        coalesce(
            lap_start, lag(lap_end, 1, 0) over (partition by session_key, driver_number order by stint_order) + 1
        ) as lap_start,
        coalesce(
            lap_end, lead(lap_start, 1, 101) over (partition by session_key, driver_number order by stint_order) - 1
        ) as lap_end
    from stints
)

select
    session_key,
    driver_number,
    compound,
    greatest(
        lap_start,
        coalesce(
            max(lap_end) over (
                partition by session_key, driver_number order by stint_order
                rows between unbounded preceding and 1 preceding
            ),
            0
        ) + 1
    ) as first_lap,
    lap_end as last_lap
from bounded
