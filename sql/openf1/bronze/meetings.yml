description: One row for each Grand Prix weekend or pre-season test.
key: [meeting_key]
two_digit_years_from: 2000
columns:
  meeting_key: integer | The weekend.
  meeting_name: varchar | Its short name, such as Bahrain Grand Prix.
  meeting_official_name: varchar | Its name with the sponsor and the year.
  meeting_code: varchar | A three-letter code, which only some replies have.
  year: integer | The season.
  date_start: timestamp | When the first session starts.
  date_end: timestamp | When the last session ends.
  gmt_offset: varchar | Local time minus UTC, such as 03:00:00.
  is_cancelled: boolean | Whether the weekend was called off.
  location: varchar | The town or district.
  circuit_key: integer | The circuit.
  circuit_short_name: varchar | The circuit's name.
  circuit_type: varchar | Whether the circuit is permanent or temporary.
  circuit_image: varchar | The address of a picture of the circuit.
  circuit_info_url: varchar | The address of more data on the circuit.
  country_key: integer | The country.
  country_code: varchar | The country's three-letter code.
  country_name: varchar | The country's name.
  country_flag: varchar | The address of a picture of the country's flag.
checks:
  meeting_identified: { not_null: [meeting_key], action: quarantine }
