/*
description: >-
  What the results of a race and of a sprint share, which is all but the points that the rules give. The argument names
  the sessions wanted, with their grid_session_key, date_start, meeting_key, year and grand_prix_name. Results with no
  session_key are included, for the caller to quarantine.
arguments: [sessions]
*/
with stated as (
    select
        results.session_key,
        results.driver_number,
        results.position,
        coalesce(results.grid_position, own_grid.position, qualifying_grid.position) as grid_position,
        results.points,
        results.number_of_laps,
        {{ clean_text(results.time) }} as stated_time,
        upper(coalesce({{ clean_text(results.time) }}, trim(results.gap_to_leader))) as time_or_gap,
        {{ seconds_millis(try_cast(results.duration as double)) }} as duration_millis,
        {{ seconds_millis(try_cast(results.gap_to_leader as double)) }} as gap_millis,
        case
            when trim(results.status) <> '' then trim(results.status)
            when results.dsq then 'Disqualified'
            when results.dns then 'Did Not Start'
            when results.dnf then 'Retired'
            when results.position is null then 'Not Classified'
            else 'Finished'
        end as status,
        -- A row that is bound for quarantine must not set the winner's time.
        results.position = 1
            and results.driver_number between 1 and 99
            and coalesce(results.points, 0) between 0 and 26 as is_winner,
        {{ is_qualifying_result(results.duration, results.q1) }} as is_qualifying_result,
        sessions.date_start as session_start,
        sessions.meeting_key,
        sessions.year,
        sessions.grand_prix_name,
        results._source_file
    from {{ latest(f1_bronze_db.session_result) }} as results
    left join {{ sessions }} as sessions on results.session_key = sessions.session_key
    left join {{ latest(f1_bronze_db.starting_grid) }} as own_grid
        on results.session_key = own_grid.session_key and results.driver_number = own_grid.driver_number
    left join {{ latest(f1_bronze_db.starting_grid) }} as qualifying_grid
        on sessions.grid_session_key = qualifying_grid.session_key
            and results.driver_number = qualifying_grid.driver_number
    where sessions.session_key is not null or results.session_key is null
),

parsed as (
    select
        *,
        {{ time_text_millis(stated_time) }} as stated_millis,
        try_cast(regexp_extract(time_or_gap, '^\+?\s*(\d+)\s*LAPS?$', 1) as integer) as stated_laps_behind,
        {{ standard_status(status, lower(status)) }} as standardized_status,
        not regexp_like(lower(status), '\b(did not (start|qualify)|dns|dnq|withdrew|withdrawn)\b') as did_start
    from stated
    where session_key is not null or not is_qualifying_result
),

timed as (
    select
        *,
        coalesce(case when stated_time not like '+%' then stated_millis end, duration_millis) as race_millis,
        max(case when is_winner then number_of_laps end) over (partition by session_key) - number_of_laps as laps_short
    from parsed
),

gapped as (
    select
        *,
        case
            when position is null or stated_laps_behind > 0 then null
            when position = 1 then 0
            when stated_time like '+%' and stated_millis is not null then stated_millis
            when gap_millis is not null then gap_millis
            when laps_short > 0 then null
            else race_millis - min(case when is_winner then race_millis end) over (partition by session_key)
        end as gap_to_winner_millis
    from timed
)

select
    results.session_key,
    results.driver_number,
    drivers.name_acronym,
    drivers.full_name,
    drivers.team_name,
    results.position,
    results.grid_position,
    -- Some sources write a start from the pit lane as 0, which is no place ahead of pole.
    nullif(results.grid_position, 0) - results.position as positions_gained,
    results.points,
    results.number_of_laps,
    case
        when results.stated_time is not null then results.stated_time
        when results.position = 1 then {{ millis_time_text(results.race_millis) }}
        when results.stated_laps_behind > 0 then results.time_or_gap
        else '+' || {{ millis_time_text(results.gap_to_winner_millis) }}
    end as time,
    results.gap_to_winner_millis,
    case
        when results.position is null then null
        when results.gap_to_winner_millis is not null then 0
        else coalesce(results.stated_laps_behind, results.laps_short)
    end as laps_behind,
    results.status,
    results.standardized_status,
    results.did_start,
    results.did_start
        and results.standardized_status not in ('Finished', 'Disqualified', 'Not Classified') as did_retire,
    case when results.standardized_status <> 'Disqualified' then results.position end as scoring_position,
    results.session_start,
    results.meeting_key,
    results.year,
    results.grand_prix_name,
    results._source_file
from gapped as results
left join {{ session_drivers() }} as drivers
    on results.session_key = drivers.session_key and results.driver_number = drivers.driver_number
