/*
description: One row for each season.
key: [year]
columns:
  year: integer | The season.
  url: varchar | Its Wikipedia page.
  data_source: varchar | The label of the run that first loaded these values.
  ingestion_date: date | The day that these values were first loaded.
*/
with versions as (
    select *, dense_rank() over (order by year, url) as version
    from ergast_bronze.seasons
)

select
    year,
    {{ trimmed(url) }} as url,
    first_data_source as data_source,
    first_ingestion_date as ingestion_date
from {{ current_versions(versions, year) }} as seasons
