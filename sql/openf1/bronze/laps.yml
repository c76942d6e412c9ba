description: One row for each lap that a car started.
key: [session_key, driver_number, lap_number]
two_digit_years_from: 2000
columns:
  session_key: integer | The session.
  driver_number: integer | The number on the car.
  lap_number: integer | The car's lap, from 1.
  meeting_key: integer | The weekend.
  date_start: timestamp | About when the lap started.
  lap_duration: double | The lap time in seconds.
  duration_sector_1: double | Seconds in the first sector.
  duration_sector_2: double | Seconds in the second sector.
  duration_sector_3: double | Seconds in the third sector.
  i1_speed: integer | Speed at the first intermediate point, in km/h.
  i2_speed: integer | Speed at the second intermediate point, in km/h.
  st_speed: integer | Speed at the speed trap, in km/h.
  is_pit_out_lap: boolean | Whether the lap started in the pit lane.
  segments_sector_1: array(integer) | Colour codes of the first sector's mini-sectors.
  segments_sector_2: array(integer) | Colour codes of the second sector's mini-sectors.
  segments_sector_3: array(integer) | Colour codes of the third sector's mini-sectors.
  lap_time: varchar | The lap time as text, such as 1:29.123. Flat shape only.
  compound: varchar | The tyre compound. Flat shape only.
  track_status: varchar | GREEN, YELLOW, VSC, SC or RED. Flat shape only.
