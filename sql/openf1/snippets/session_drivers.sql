/*
description: >-
  Who drove each car in each session, and for which team. OpenF1 sometimes repeats a driver with blank fields, so each
  field comes from the latest version of the row that has it.
*/
with versions as (
    select
        session_key,
        driver_number,
        {{ clean_text(broadcast_name) }} as broadcast_name,
        {{ clean_text(full_name) }} as full_name,
        {{ clean_text(name_acronym) }} as name_acronym,
        {{ clean_text(team_name) }} as team_name,
        {{ clean_code(team_colour) }} as team_colour,
        coalesce({{ clean_text(nationality) }}, {{ clean_text(country_code) }}) as nationality,
        _source_file,
        row_number() over (
            partition by session_key, driver_number order by _ingested_at, _source_file, _source_row
        ) as recency
    from f1_bronze_db.drivers
),

merged as (
    select
        session_key,
        driver_number,
        {{ last_known(broadcast_name, recency) }} as broadcast_name,
        {{ last_known(full_name, recency) }} as full_name,
        {{ last_known(name_acronym, recency) }} as name_acronym,
        {{ last_known(team_name, recency) }} as stated_team,
        {{ last_known(team_colour, recency) }} as team_colour,
        {{ last_known(nationality, recency) }} as nationality,
        max_by(_source_file, recency) as _source_file
    from versions
    -- Rows with no number are not versions of one another.
    group by session_key, driver_number, case when driver_number is null then recency end
)

select
    session_key,
    driver_number,
    broadcast_name,
    full_name,
    name_acronym,
    {{ standard_team_name(stated_team, lower(stated_team)) }} as team_name,
    team_colour,
    nationality,
    _source_file
from merged
