/*
description: The twenty drives that gained the most places from the grid to the flag.
*/
select year, grand_prix_name, full_name, team_name, grid_position, position, positions_gained
from f1_silver_db.race_results_silver
where positions_gained is not null
order by positions_gained desc, position
limit 20
