/*
description: One row for each way that a car's race can end.
key: [status_id]
columns:
  status_id: integer | The status.
  status: varchar | Such as Finished, +1 Lap or Engine.
  data_source: varchar | The label of the run that first loaded these values.
  ingestion_date: date | The day that these values were first loaded.
*/
with versions as (
    select *, dense_rank() over (order by status_id, status) as version
    from ergast_bronze.status
)

select
    status_id,
    {{ trimmed(status) }} as status,
    first_data_source as data_source,
    first_ingestion_date as ingestion_date
from {{ current_versions(versions, status_id) }} as statuses
