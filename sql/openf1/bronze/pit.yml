description: One row for each visit to the pit lane.
also_named: [pit_stops, pitstops]
key: [session_key, driver_number, lap_number]
two_digit_years_from: 2000
columns:
  session_key: integer | The session.
  driver_number: integer | The number on the car.
  lap_number: integer | The lap that the car came in on.
  meeting_key: integer | The weekend.
  date: timestamp | When the car left the pit lane.
  pit_duration: double | Seconds in the pit lane. OpenF1 is withdrawing it for lane_duration.
  lane_duration: double | Seconds in the pit lane.
  stop_duration: double | Seconds at a standstill. Recorded since late 2024.
  compound_old: varchar | The compound that came off. Flat shape only.
  compound_new: varchar | The compound that went on. Flat shape only.
  track_status: varchar | GREEN, YELLOW, VSC, SC or RED. Flat shape only.
