/*
description: A timestamp as milliseconds since 1970, to which a lap time can be added.
arguments: [moment]
*/
date_diff('millisecond', timestamp '1970-01-01 00:00:00', {{ moment }})
