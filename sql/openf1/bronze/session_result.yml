description: One row for each driver in a session's classification.
also_named: [results]
key: [session_key, driver_number]
columns:
  session_key: integer | The session.
  driver_number: integer | The number on the car.
  meeting_key: integer | The weekend.
  position: integer | The place in the classification, or NULL for a car that has none.
  points: double | The points awarded, in races and sprints.
  number_of_laps: integer | The laps completed.
  dnf: boolean | Whether the car did not finish.
  dns: boolean | Whether the car did not start.
  dsq: boolean | Whether the car was disqualified.
  duration: varchar | Seconds. In qualifying, a list of three, one for each segment.
  gap_to_leader: varchar | Seconds, a list of three in qualifying, or text such as +1 LAP.
  q1: varchar | The best time in Q1, such as 1:29.123. Flat shape only.
  q2: varchar | The best time in Q2. Flat shape only.
  q3: varchar | The best time in Q3. Flat shape only.
  grid_position: integer | The place on the grid. Flat shape only.
  time: varchar | The race time or the gap, such as 1:31:44.742, +1.234 or +1 LAP. Flat shape only.
  status: varchar | How the car's race ended. Flat shape only.
