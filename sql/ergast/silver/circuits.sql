/*
description: One row for each circuit.
key: [circuit_id]
columns:
  circuit_id: integer | The circuit.
  circuit_ref: varchar | Its name in short, such as albert_park.
  name: varchar | Its name.
  location: varchar | The town or district.
  country: varchar | The country.
  latitude: double | Degrees north.
  longitude: double | Degrees east.
  altitude: integer | Metres above the sea.
  data_source: varchar | The label of the run that first loaded these values.
  ingestion_date: date | The day that these values were first loaded.
checks:
  latitude_possible: { column: latitude, min: -90, max: 90, nulls: pass }
  longitude_possible: { column: longitude, min: -180, max: 180, nulls: pass }
*/
with versions as (
    select *, dense_rank() over (order by circuit_id, circuit_ref, name, location, country, lat, lng, alt) as version
    from ergast_bronze.circuits
)

select
    circuit_id,
    {{ trimmed(circuit_ref) }} as circuit_ref,
    {{ trimmed(name) }} as name,
    {{ trimmed(location) }} as location,
    {{ trimmed(country) }} as country,
    lat as latitude,
    lng as longitude,
    alt as altitude,
    first_data_source as data_source,
    first_ingestion_date as ingestion_date
from {{ current_versions(versions, circuit_id) }} as circuits
