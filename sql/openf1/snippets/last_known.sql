/*
description: An aggregate. The value of the most recent row that has one.
arguments: [value, recency]
*/
max_by({{ value }}, {{ recency }}) filter (where {{ value }} is not null)
