/*
description: Team-mates head to head in qualifying, with the mean gap in Q1, where every car runs. Negative is quicker.
*/
select
    driver.year,
    driver.team_name,
    driver.name_acronym as driver_name,
    teammate.name_acronym as teammate_name,
    count_if(driver.position < teammate.position) as ahead,
    count_if(driver.position > teammate.position) as behind,
    round(avg(driver.q1_time_millis - teammate.q1_time_millis)) as mean_q1_gap_millis
from f1_silver_db.qualifying_results_silver as driver
inner join f1_silver_db.qualifying_results_silver as teammate
    on driver.session_key = teammate.session_key
    and driver.team_name = teammate.team_name
    and driver.name_acronym < teammate.name_acronym
group by driver.year, driver.team_name, driver.name_acronym, teammate.name_acronym
order by driver.year desc, driver.team_name
