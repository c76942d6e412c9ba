/*
description: The share of entries that did not finish, by decade. A lapped car finished.
*/
select
    season - season % 10 as decade,
    sum(entries_count) as entries,
    sum(dnf_count) as dnfs,
    {{ ratio(sum(dnf_count), sum(entries_count)) }} as dnf_share
from ergast_gold.constructor_season_stats
group by 1
order by decade
