/*
description: One row for each lap that a car started in a Grand Prix or its qualifying, with the order as it then stood.
key: [session_key, driver_number, lap_number]
partition_by: [year, grand_prix_name]
rebuild:
  unit: [meeting_key]
  inputs:
    f1_silver_db.sessions_silver: [meeting_key]
    f1_bronze_db.laps: { lookup: f1_bronze_db.sessions, on: session_key }
    f1_bronze_db.stints: { lookup: f1_bronze_db.sessions, on: session_key }
    f1_bronze_db.race_control: { lookup: f1_bronze_db.sessions, on: session_key }
columns:
  session_key: integer | The session.
  driver_number: integer | The number on the car.
  lap_number: integer | The car's lap, from 1.
  session_type: varchar | Qualifying or Race.
  date_start: timestamp | About when the lap started.
  lap_time: varchar | The lap time as text, such as 1:29.123.
  lap_time_millis: bigint | The lap time.
  position_at_lap: integer | In a race, the order in which cars ended this lap. In qualifying, the order of best times so far.
  gap_to_leader_millis: bigint | The time behind the first car in that order.
  interval_to_ahead_millis: bigint | The time behind the car directly ahead, or NULL for the leader.
  driver_number_ahead: integer | The car directly ahead.
  lap_time_rank: integer | The rank of this lap's time among the cars' times for the same lap number.
  is_personal_best: boolean | Whether this is the driver's best lap of the session.
  is_fastest_lap: boolean | Whether this is the best lap of the session.
  tire_compound: varchar | The compound that the lap was driven on.
  track_status: varchar | The worst of GREEN, YELLOW, VSC, SC and RED in force during the lap.
  meeting_key: integer | The weekend.
  year: integer | The season.
  grand_prix_name: varchar | The weekend's name in short.
  _source_file: varchar | The file that the row came from.
checks:
  one_fastest_lap: { unique: [session_key], where: is_fastest_lap, action: block }
  driver_number_possible: { column: driver_number, min: 1, max: 99, nulls: pass, action: quarantine }
  lap_number_possible: { column: lap_number, min: 1, max: 100, nulls: pass, action: quarantine }
  position_possible: { column: position_at_lap, min: 1, max: 26, nulls: pass, action: quarantine }
  lap_time_possible: { column: lap_time_millis, above: 0, nulls: pass, action: quarantine }
  race_lap_time_usual:
    description: First laps and last laps often have no time, and a lap under a red flag includes the wait.
    column: lap_time_millis
    min: 60000
    max: 180000
    where: session_type = 'Race'
    tolerate: 2%
  qualifying_lap_time_usual:
    description: Each run has a lap that includes the wait in the garage.
    column: lap_time_millis
    min: 60000
    max: 180000
    where: session_type <> 'Race'
    tolerate: 15%
  gap_to_leader_usual:
    description: A car that is several laps down, or a lap down at a red flag, is minutes behind.
    column: gap_to_leader_millis
    min: 0
    max: 300000
    nulls: pass
    tolerate: 2%
  compound_known: { expect: '{{ is_known_compound(tire_compound) }}', nulls: pass, tolerate: 5% }
  session_type_known: { column: session_type, in: [Qualifying, Race] }
  lap_numbers_unbroken:
    description: Counts cars with a hole in a session. OpenF1 loses laps in a race or two of most seasons.
    offenders: >-
      select session_key, driver_number from {{ this }}
      group by session_key, driver_number
      having max(lap_number) - min(lap_number) + 1 > count(*)
    tolerate: 0.2%
  session_arrived:
    offenders: >-
      select * from {{ rows_without_session(f1_bronze_db.laps) }} as laps
      union all select * from {{ rows_without_session(f1_bronze_db.stints) }} as stints
      union all select * from {{ rows_without_session(f1_bronze_db.race_control) }} as messages
*/
with laps as (
    select
        session_key,
        driver_number,
        lap_number,
        date_start,
        lap_duration,
        {{ clean_text(lap_time) }} as stated_time,
        {{ clean_code(compound) }} as stated_compound,
        {{ clean_code(track_status) }} as stated_status,
        _source_file
    from {{ latest(f1_bronze_db.laps) }} as laps
),

timed as (
    select
        laps.*,
        coalesce({{ time_text_millis(laps.stated_time) }}, {{ seconds_millis(laps.lap_duration) }}) as lap_time_millis,
        laps.driver_number between 1 and 99 and laps.lap_number between 1 and 100 as has_possible_key,
        sessions.session_name = 'Race' as is_race,
        {{ epoch_millis(sessions.date_start) }} as session_starts_at
    from laps
    left join f1_silver_db.sessions_silver as sessions on laps.session_key = sessions.session_key
    where sessions.session_key is not null or laps.session_key is null
),

-- A lap that is bound for quarantine passes through with no times, so that it takes no place from another.
counted as (
    select
        *,
        has_possible_key and coalesce(lap_time_millis, 1) > 0 as is_possible,
        case when has_possible_key and lap_time_millis > 0 then lap_time_millis end as counted_millis,
        case when has_possible_key then {{ epoch_millis(date_start) }} end as started_at
    from timed
),

sequenced as (
    select
        *,
        lead(lap_number) over (partition by session_key, driver_number order by lap_number) as next_lap_number,
        lead(started_at) over (partition by session_key, driver_number order by lap_number) as next_started_at,
        sum(counted_millis) over (partition by session_key, driver_number order by lap_number) as running_millis,
        count(counted_millis) over (partition by session_key, driver_number order by lap_number) as laps_timed,
        dense_rank() over (
            partition by session_key order by case when counted_millis is not null then lap_number end
        ) as laps_timed_by_anyone,
        count(started_at) over (partition by session_key) > 0 as has_timestamps,
        max(case when has_possible_key then lap_number end) over (partition by session_key) as last_lap_number
    from counted
),

-- Lap times leave out stoppages and go missing, so their sum is the last resort for when a car crossed the line.
crossings as (
    select
        session_key,
        driver_number,
        lap_number,
        date_start,
        stated_time,
        stated_compound,
        stated_status,
        lap_time_millis,
        counted_millis,
        is_race,
        case
            when not coalesce(is_possible, false) then null
            when has_timestamps then coalesce(
                case when next_lap_number - 1 = lap_number then next_started_at end, started_at + counted_millis
            )
            -- A sum that lacks a lap which other cars have would put the car a lap ahead of where it is.
            when is_race and counted_millis is not null and laps_timed = laps_timed_by_anyone then running_millis
        end as ended_at,
        coalesce(
            -- After a red flag on the first lap, OpenF1 gives that lap no time and dates it from the restart.
            case when is_race and lap_number = 1 and lap_time_millis is null then least(started_at, session_starts_at) end,
            started_at,
            case when next_lap_number - 1 = lap_number then next_started_at - counted_millis end,
            case when has_possible_key and lap_number = 1 and has_timestamps then session_starts_at end
        ) as started_at,
        -- A qualifying time stands through the lap numbers that its driver does not run.
        case
            when has_possible_key and not is_race
                then least(coalesce(next_lap_number - 1, last_lap_number), last_lap_number) - lap_number
            else 0
        end as laps_sat_out,
        _source_file
    from sequenced
),

-- Of equal times, the one that was set first comes first.
paced as (
    select
        *,
        case when counted_millis is not null then
            row_number() over (partition by session_key order by counted_millis, ended_at, lap_number, driver_number)
        end as pace_order
    from crossings
),

bests as (
    select
        *,
        min(pace_order) over (partition by session_key, driver_number) as personal_best_order,
        if(
            is_race, ended_at, min(counted_millis) over (partition by session_key, driver_number order by lap_number)
        ) as standing_millis,
        if(
            is_race, started_at, min(pace_order) over (partition by session_key, driver_number order by lap_number)
        ) as tie_break
    from paced
),

standings as (
    select bests.*, later.laps_later, bests.lap_number + later.laps_later as standing_lap
    from bests
    cross join unnest(sequence(0, bests.laps_sat_out)) as later (laps_later)
),

ranked as (
    select
        *,
        row_number() over (
            partition by session_key, standing_lap order by standing_millis, tie_break, driver_number
        ) as standing_order,
        lag(driver_number) over (
            partition by session_key, standing_lap order by standing_millis, tie_break, driver_number
        ) as driver_number_ahead,
        standing_millis - lag(standing_millis) over (
            partition by session_key, standing_lap order by standing_millis, tie_break, driver_number
        ) as interval_to_ahead_millis,
        standing_millis - min(standing_millis) over (partition by session_key, standing_lap) as gap_to_leader_millis,
        rank() over (
            partition by session_key, standing_lap order by case when laps_later = 0 then counted_millis end
        ) as time_order
    from standings
),

-- A lap with no known end is judged by the moment of its start.
flagged as (
    select
        laps.*,
        periods.status as worst_status,
        row_number() over (
            partition by laps.session_key, laps.driver_number, laps.lap_number order by periods.severity desc
        ) as severity_order
    from ranked as laps
    left join {{ track_periods() }} as periods
        on laps.session_key = periods.session_key
            and laps.started_at < periods.ends_at
            and coalesce(laps.ended_at, laps.started_at + 1) > periods.starts_at
    where laps.laps_later = 0
)

select
    laps.session_key,
    laps.driver_number,
    laps.lap_number,
    sessions.session_type,
    laps.date_start,
    coalesce(laps.stated_time, {{ millis_time_text(laps.lap_time_millis) }}) as lap_time,
    laps.lap_time_millis,
    case when laps.standing_millis is not null then laps.standing_order end as position_at_lap,
    laps.gap_to_leader_millis,
    laps.interval_to_ahead_millis,
    case when laps.standing_millis is not null then laps.driver_number_ahead end as driver_number_ahead,
    case when laps.counted_millis is not null then laps.time_order end as lap_time_rank,
    coalesce(laps.pace_order = laps.personal_best_order, false) as is_personal_best,
    coalesce(laps.pace_order = 1, false) as is_fastest_lap,
    coalesce(laps.stated_compound, stints.compound) as tire_compound,
    coalesce(laps.stated_status, laps.worst_status) as track_status,
    sessions.meeting_key,
    sessions.year,
    sessions.grand_prix_name,
    laps._source_file
from flagged as laps
left join f1_silver_db.sessions_silver as sessions on laps.session_key = sessions.session_key
left join {{ tyre_stints() }} as stints
    on laps.session_key = stints.session_key
        and laps.driver_number = stints.driver_number
        and laps.lap_number between stints.first_lap and stints.last_lap
where laps.severity_order = 1 or laps.worst_status is null
