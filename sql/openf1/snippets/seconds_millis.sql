/*
description: Seconds as whole milliseconds, or NULL for a number too large to be a time.
arguments: [seconds]
*/
try_cast(round({{ seconds }} * 1000) as integer)
