/*
description: One row for each order, in its latest version.
key: [order_id]
columns:
  order_id: integer | The order.
  amount: decimal(10, 2) | What it cost.
checks:
  amount_positive: { column: amount, above: 0, action: quarantine }
*/
select order_id, amount from {{ latest(shop_bronze.orders) }}
