description: One row for each order, as the shop exports it.
key: [order_id]
columns:
  order_id: integer | The order.
  placed_at: timestamp | When it was placed.
  amount: decimal(10, 2) | What it cost.
