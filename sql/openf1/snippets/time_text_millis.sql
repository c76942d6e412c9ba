/*
description: >-
  Time text as whole milliseconds, or NULL for text that is no time. Reads 89.123, 1:29.123, 1:29:123, 1:31:44.742
  and a leading sign. Seconds pass through a decimal, so nothing is lost to floating point.
arguments: [text]
*/
case when regexp_like({{ text }}, '^[+-]?(\d{1,6}|\d{1,3}(:\d\d?){1,2})(\.\d{1,18}|:\d{3})?$') then
    if({{ text }} like '-%', -1, 1) * (
        coalesce(cast(regexp_extract({{ text }}, '(\d+):\d\d?:\d\d?\b', 1) as bigint), 0) * 3600000
        + coalesce(cast(regexp_extract({{ text }}, '(\d+):\d\d?(\.\d+|:\d{3})?$', 1) as bigint), 0) * 60000
        + cast(
            cast(replace(regexp_extract({{ text }}, '\d+(\.\d+|:\d{3})?$'), ':', '.') as decimal(10, 3)) * 1000
            as bigint
        )
    )
end
