/*
description: >-
  An aggregate that settles a tie on points as the regulations do, by most wins, then most second places, and so on.
  The better record sorts first.
arguments: [position]
*/
-- The closing 99 puts a record ahead of one that is the same but for having fewer finishes.
array_join(array_sort(array_agg(lpad(cast(coalesce({{ position }}, 99) as varchar), 2, '0'))), '') || '99'
