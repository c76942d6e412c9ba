/*
description: Every session, practice and sprints included, with what it takes from the rest of its weekend.
*/
with named as (
    select
        sessions.session_key,
        lower(trim(sessions.session_name)) as lower_name,
        {{ clean_text(sessions.session_type) }} as session_type,
        sessions.meeting_key,
        coalesce({{ clean_text(sessions.meeting_name) }}, {{ clean_text(meetings.meeting_name) }}) as meeting_name,
        coalesce(sessions.location, meetings.location) as location,
        coalesce(sessions.country_name, meetings.country_name) as country_name,
        coalesce(sessions.circuit_short_name, meetings.circuit_short_name) as circuit_short_name,
        sessions.date_start,
        sessions.date_end,
        coalesce(sessions.is_cancelled, meetings.is_cancelled) as is_cancelled,
        coalesce(sessions.year, year(sessions.date_start), meetings.year) as year,
        sessions._source_file
    from {{ latest(f1_bronze_db.sessions) }} as sessions
    left join {{ latest(f1_bronze_db.meetings) }} as meetings on sessions.meeting_key = meetings.meeting_key
),

shortened as (
    select
        *,
        -- NFD splits a letter from its accent, which then goes with the words that every name shares.
        regexp_replace(lower(normalize(meeting_name, NFD)), '\p{M}|formula\s*1\b|grand\s+prix.*', '') as short_name
    from named
),

placed as (
    select
        *,
        nullif(replace(trim(regexp_replace(short_name, '[^a-z0-9]+', ' ')), ' ', '_'), '') as grand_prix_name,
        -- The flat shape may have no meeting_key. A session that nothing places is a weekend of its own.
        coalesce(
            'meeting ' || cast(meeting_key as varchar),
            cast(year as varchar) || ' ' || coalesce(trim(short_name), location),
            'session ' || cast(session_key as varchar)
        ) as weekend
    from shortened
)

select
    session_key,
    lower_name,
    session_type,
    meeting_key,
    meeting_name,
    grand_prix_name,
    location,
    country_name,
    circuit_short_name,
    date_start,
    date_end,
    is_cancelled,
    year,
    coalesce(bool_or(lower_name = 'sprint') over (partition by weekend), false) as is_sprint_weekend,
    case lower_name
        when 'race' then max(case when lower_name = 'qualifying' then session_key end) over (partition by weekend)
        when 'sprint' then
            max(case when lower_name in ('sprint qualifying', 'sprint shootout') then session_key end)
                over (partition by weekend)
    end as grid_session_key,
    _source_file
from placed
