/*
description: A row's own value or, failing that, the value of the most recent row of its group that has one.
arguments: [value, recency, grouped_by]
*/
coalesce(
    {{ value }},
    -- Trino has no filter clause for windows, but max_by passes over rows whose order is NULL.
    max_by({{ value }}, case when {{ value }} is not null then {{ recency }} end) over (partition by {{ grouped_by }})
)
