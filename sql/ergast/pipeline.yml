description: Formula 1 results, laps and championships since 1950, from the Ergast database.
metrics: { namespace: F1Pipeline/Ergast, pipeline: Ergast }
# Races are weekly, but CloudWatch cannot watch for a missed run across a whole week, and an idle run starts no statement.
schedule: cron(30 6 * * ? *)
parameters:
  data_source: { type: varchar, default: ergast, description: The label for the rows that this run loads. }
