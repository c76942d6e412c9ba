/*
description: >-
  Results with the names of their race, circuit, driver, team and status. A name that has not arrived is NULL.
arguments: [results]
*/
select
    results.*,
    races.year as season,
    races.round,
    races.name as race_name,
    circuits.name as circuit_name,
    circuits.location,
    circuits.country,
    drivers.driver_name,
    drivers.nationality as driver_nationality,
    constructors.team_name,
    constructors.nationality as team_nationality,
    statuses.status as status_description
from {{ results }} as results
left join ergast_silver.races as races on results.race_id = races.race_id
left join ergast_silver.circuits as circuits on races.circuit_id = circuits.circuit_id
left join ergast_silver.drivers as drivers on results.driver_id = drivers.driver_id
left join ergast_silver.constructors as constructors on results.constructor_id = constructors.constructor_id
left join ergast_silver.status as statuses on results.status_id = statuses.status_id
