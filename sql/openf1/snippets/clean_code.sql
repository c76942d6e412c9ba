/*
description: A code, such as a compound or a track status, trimmed and in capitals, or NULL if it is blank.
arguments: [code]
*/
nullif(upper(trim({{ code }})), '')
