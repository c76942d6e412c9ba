/*
description: An aggregate. The mean of whole numbers, to three places.
arguments: [value]
*/
{{ ratio(sum({{ value }}), count({{ value }})) }}
