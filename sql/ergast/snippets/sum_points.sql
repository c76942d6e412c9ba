/*
description: An aggregate. Points are added as whole thousandths, since a sum of doubles depends on their order.
arguments: [points]
*/
sum(cast(round({{ points }} * 1000) as bigint)) / 1e3
