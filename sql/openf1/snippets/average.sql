/*
description: >-
  An aggregate. The mean of whole numbers to three places. It is scaled before it is divided, so that every engine
  rounds the same number.
arguments: [value]
*/
round(cast(sum({{ value }}) * 1000 as double) / nullif(count({{ value }}), 0)) / 1000
