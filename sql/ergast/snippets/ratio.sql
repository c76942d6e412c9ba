/*
description: >-
  A quotient to three places, or NULL for a divisor of 0. Scaling first makes every engine round the same number.
arguments: [dividend, divisor]
*/
round(cast({{ dividend }} as double) * 1000 / nullif({{ divisor }}, 0)) / 1000
