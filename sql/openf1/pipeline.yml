description: Formula 1 timing and results from OpenF1, from qualifying laps to the championship tables.
databases: { bronze: f1_bronze_db, silver: f1_silver_db, gold: f1_gold_db }
lineage: { namespace: f1-pipeline }
metrics: { namespace: F1Pipeline/Silver, pipeline: BronzeToSilver }
schedule: cron(0 6 * * ? *)
