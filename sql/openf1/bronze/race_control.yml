description: One row for each message from race control.
key: [session_key, date, message]
two_digit_years_from: 2000
columns:
  session_key: integer | The session.
  date: timestamp | When the message was sent.
  message: varchar | Its text.
  meeting_key: integer | The weekend.
  category: varchar | Such as Flag, SafetyCar or Drs.
  flag: varchar | The flag shown, such as YELLOW, RED or CLEAR.
  scope: varchar | Whether the flag is for the Track, a Sector or a Driver.
  sector: integer | The marshalling sector.
  driver_number: integer | The car concerned.
  lap_number: integer | The leader's lap.
  qualifying_phase: integer | The segment of qualifying, from 1 to 3.
checks:
  session_identified: { not_null: [session_key], action: quarantine }
