/*
description: An aggregate. How many rows meet a condition, or NULL if it is unknown for all of them.
arguments: [condition]
*/
sum(case when {{ condition }} then 1 when not {{ condition }} then 0 end)
