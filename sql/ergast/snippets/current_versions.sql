/*
description: >-
  The latest row for each id, with the stamps of the first row that had the same version number. Every drop sends a
  dimension whole, and a row that only repeats itself must not look changed to the tables downstream.
arguments: [versions, id]
*/
select *
from (
    select
        *,
        first_value(data_source) over (
            partition by version order by _ingested_at, _source_file, _source_row
        ) as first_data_source,
        min(ingestion_date) over (partition by version) as first_ingestion_date,
        row_number() over (
            partition by {{ id }} order by _ingested_at desc, _source_file desc, _source_row desc
        ) as recency
    from {{ versions }}
) as ranked
where recency = 1 or {{ id }} is null
