/*
description: Whether a compound is one of the five that are raced.
arguments: [compound]
*/
{{ compound }} in ('SOFT', 'MEDIUM', 'HARD', 'INTERMEDIATE', 'WET')
