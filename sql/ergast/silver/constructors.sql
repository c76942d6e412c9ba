/*
description: One row for each constructor.
key: [constructor_id]
columns:
  constructor_id: integer | The constructor.
  constructor_ref: varchar | Its name in short, such as red_bull.
  team_name: varchar | Its name.
  nationality: varchar | Such as British.
  data_source: varchar | The label of the run that first loaded these values.
  ingestion_date: date | The day that these values were first loaded.
checks:
  team_named: { not_null: [team_name] }
*/
with versions as (
    select *, dense_rank() over (order by constructor_id, constructor_ref, name, nationality) as version
    from ergast_bronze.constructors
)

select
    constructor_id,
    {{ trimmed(constructor_ref) }} as constructor_ref,
    {{ trimmed(name) }} as team_name,
    {{ trimmed(nationality) }} as nationality,
    first_data_source as data_source,
    first_ingestion_date as ingestion_date
from {{ current_versions(versions, constructor_id) }} as constructors
