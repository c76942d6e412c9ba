/*
description: Whether a status means that the car took the flag, on the winner's lap or not. NULL with no status.
arguments: [status]
*/
regexp_like(lower({{ status }}), '^(finished|lapped|\+\s*\d+ laps?)$')
