description: One row for each practice, qualifying session, sprint or race.
key: [session_key]
two_digit_years_from: 2000
columns:
  session_key: integer | The session.
  session_name: varchar | Such as Practice 1, Qualifying, Sprint or Race.
  session_type: varchar | Practice, Qualifying or Race. A sprint's type is Race too.
  meeting_key: integer | The weekend.
  meeting_name: varchar | The weekend's name. Flat shape only.
  year: integer | The season.
  date_start: timestamp | The scheduled start.
  date_end: timestamp | The scheduled end.
  gmt_offset: varchar | Local time minus UTC, such as 03:00:00.
  is_cancelled: boolean | Whether the session was called off.
  location: varchar | The town or district.
  circuit_key: integer | The circuit.
  circuit_short_name: varchar | The circuit's name.
  country_key: integer | The country.
  country_code: varchar | The country's three-letter code.
  country_name: varchar | The country's name.
