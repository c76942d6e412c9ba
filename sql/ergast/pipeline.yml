description: Formula 1 results, laps and championships since 1950, from the Ergast database.
metrics: { namespace: F1Pipeline/Ergast, pipeline: Ergast }
# Races are on Sundays, and the database has them by Monday night.
schedule: cron(0 6 ? * TUE *)
parameters:
  data_source: { type: varchar, default: ergast, description: The label for the rows that this run loads. }
