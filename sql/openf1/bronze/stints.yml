description: One row for each run on a set of tyres. A car's stints can overlap.
key: [session_key, driver_number, stint_number]
columns:
  session_key: integer | The session.
  driver_number: integer | The number on the car.
  stint_number: integer | The car's stint, from 1.
  meeting_key: integer | The weekend.
  lap_start: integer | The first lap.
  lap_end: integer | The last lap.
  compound: varchar | The tyre compound.
  tyre_age_at_start: integer | The laps that the tyres had already run.
checks:
  car_identified: { not_null: [session_key, driver_number], action: quarantine }
