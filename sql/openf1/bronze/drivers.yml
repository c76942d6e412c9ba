description: One row for each driver entered in a session.
key: [session_key, driver_number]
columns:
  session_key: integer | The session.
  driver_number: integer | The number on the car. Numbers change hands.
  meeting_key: integer | The weekend.
  broadcast_name: varchar | The name as television shows it.
  full_name: varchar | The whole name.
  first_name: varchar | The given name.
  last_name: varchar | The family name.
  name_acronym: varchar | The three letters on the timing screen.
  team_name: varchar | The team, as the source spells it.
  team_colour: varchar | The team's colour in hexadecimal.
  headshot_url: varchar | The address of a portrait.
  country_code: varchar | The driver's country. OpenF1 is withdrawing it.
  nationality: varchar | The driver's nationality. Flat shape only.
checks:
  session_identified: { not_null: [session_key], action: quarantine }
