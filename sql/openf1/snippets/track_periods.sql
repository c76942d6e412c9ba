/*
description: >-
  When each track status was in force, in milliseconds since 1970, from race control's messages. Periods overlap, and
  the highest severity is the worst. A session with any message has a GREEN period that covers all of it, so a session
  with no period is one whose status is unknown.
*/
with messages as (
    select
        session_key,
        {{ epoch_millis(race_control.date) }} as sent_at,
        message,
        flag,
        sector
    from {{ latest(f1_bronze_db.race_control) }} as race_control
    where race_control.date is not null
),

signals as (
    select
        session_key,
        sent_at,
        case
            when flag = 'RED' then 'RED'
            when message in ('SAFETY CAR DEPLOYED', 'SAFETY CAR IN THIS LAP') then 'SC'
            when message in (
                'VIRTUAL SAFETY CAR DEPLOYED', 'VIRTUAL SAFETY CAR ENDING', 'VSC DEPLOYED', 'VSC ENDING'
            ) then 'VSC'
            when flag in ('YELLOW', 'DOUBLE YELLOW') then 'YELLOW'
            when flag in ('CLEAR', 'GREEN') or message like 'STANDING START%' or message like 'ROLLING START%'
                then 'GREEN'
        end as status,
        coalesce(message like '% ENDING' or message like '% IN THIS LAP', false) as is_ending,
        -- A yellow flag and its clearing concern one sector. Sector 0 is the whole track.
        case
            when flag in ('YELLOW', 'DOUBLE YELLOW') then coalesce(sector, -1)
            when flag in ('CLEAR', 'GREEN') then coalesce(sector, 0)
            else 0
        end as sector
    from messages
),

-- Messages are timed to the second. Within one, a clearing is taken to come last, so that no flag is left flying.
ordered as (
    select
        *,
        row_number() over (
            partition by session_key order by sent_at, status = 'GREEN', is_ending, status desc, sector
        ) as signal_order
    from signals
    where status is not null
),

followed as (
    select
        session_key,
        status,
        is_ending,
        sent_at,
        lead(sent_at) over (partition by session_key, sector order by signal_order) as next_signal_at,
        min(case when status = 'GREEN' and sector = 0 then sent_at end) over (
            partition by session_key order by signal_order desc rows between unbounded preceding and current row
        ) as track_clear_at
    from ordered
)

select
    session_key,
    status,
    case status when 'YELLOW' then 1 when 'VSC' then 2 when 'SC' then 3 when 'RED' then 4 end as severity,
    sent_at as starts_at,
    case
        -- Notice of the end comes a little before the all clear. Where none follows it, the notice is the end.
        when is_ending then if(next_signal_at - sent_at <= 180000, next_signal_at, sent_at)
        when track_clear_at < next_signal_at then track_clear_at
        else coalesce(next_signal_at, track_clear_at, 9223372036854775807)
    end as ends_at
from followed
where status <> 'GREEN'

union all

select distinct session_key, 'GREEN' as status, 0 as severity, 0 as starts_at, 9223372036854775807 as ends_at
from f1_bronze_db.race_control
