/*
description: One row for each driver.
key: [driver_id]
columns:
  driver_id: integer | The driver.
  driver_ref: varchar | The driver's name in short, such as max_verstappen.
  number: integer | The permanent car number, which drivers have had since 2014.
  code: varchar | The driver's three letters.
  forename: varchar | The given name.
  surname: varchar | The family name.
  driver_name: varchar | The forename and the surname.
  dob: date | The date of birth.
  nationality: varchar | Such as British.
  data_source: varchar | The label of the run that first loaded these values.
  ingestion_date: date | The day that these values were first loaded.
checks:
  driver_named: { not_null: [driver_name] }
*/
with versions as (
    select
        *,
        dense_rank() over (
            order by driver_id, driver_ref, number, code, forename, surname, dob, nationality
        ) as version
    from ergast_bronze.drivers
)

select
    driver_id,
    {{ trimmed(driver_ref) }} as driver_ref,
    number,
    {{ trimmed(code) }} as code,
    {{ trimmed(forename) }} as forename,
    {{ trimmed(surname) }} as surname,
    {{ trimmed(concat_ws(' ', trim(forename), trim(surname))) }} as driver_name,
    dob,
    {{ trimmed(nationality) }} as nationality,
    first_data_source as data_source,
    first_ingestion_date as ingestion_date
from {{ current_versions(versions, driver_id) }} as drivers
