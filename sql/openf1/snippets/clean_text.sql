/*
description: Text without the spaces around it, or NULL if nothing else is there.
arguments: [text]
*/
nullif(trim({{ text }}), '')
