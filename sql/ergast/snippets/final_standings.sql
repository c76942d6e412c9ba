/*
description: The standings after each season's last round that has any.
arguments: [standings]
*/
select *
from (
    select *, dense_rank() over (partition by season order by round desc, race_id desc) as rounds_from_end
    from {{ standings }}
) as ranked
where rounds_from_end = 1
