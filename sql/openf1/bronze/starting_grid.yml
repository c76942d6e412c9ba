description: One row for each car on a starting grid.
key: [session_key, driver_number]
columns:
  session_key: integer | The qualifying session that set the grid, not the race.
  driver_number: integer | The number on the car.
  meeting_key: integer | The weekend.
  position: integer | The place on the grid, after penalties.
  lap_duration: double | The qualifying lap in seconds.
checks:
  car_identified: { not_null: [session_key, driver_number], action: quarantine }
