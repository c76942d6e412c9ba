description: One row for each circuit.
key: [circuit_id]
aliases:
  lat: [latitude]
  lng: [longitude]
  alt: [altitude]
columns:
  circuit_id: integer | The circuit.
  circuit_ref: varchar | Its name in short, such as albert_park.
  name: varchar | Its name.
  location: varchar | The town or district.
  country: varchar | The country.
  lat: double | Degrees north.
  lng: double | Degrees east.
  alt: integer | Metres above the sea.
  url: varchar | Its Wikipedia page.
  data_source: varchar | The label of the run that loaded the row.
  ingestion_date: date | The day that the row was loaded.
column_order:
  - [circuit_id, circuit_ref, name, location, country, lat, lng, alt, url]
defaults:
  data_source: '{{ data_source }}'
  ingestion_date: _ingested_at
stamps: [data_source, ingestion_date]
