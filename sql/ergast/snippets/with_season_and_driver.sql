/*
description: Rows that have a race_id and a driver_id, with their season, round, race_name and driver_name.
arguments: [facts]
*/
select facts.*, races.year as season, races.round, races.name as race_name, drivers.driver_name
from {{ facts }} as facts
left join ergast_silver.races as races on facts.race_id = races.race_id
left join ergast_silver.drivers as drivers on facts.driver_id = drivers.driver_id
