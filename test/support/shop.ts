/** A small pipeline with one of everything: keyed and keyless sources, a lookup, a window, a hidden partition. */
export const SHOP = {
  'shop/pipeline.yml': `
description: A shop.
parameters:
  large_from: { type: integer, default: 100, description: The amount from which a line counts as large. }
`,
  'shop/bronze/orders.yml': `
description: One row for each order.
key: [order_id]
columns:
  order_id: integer | The order.
  day: date | When it was placed.
  region: varchar | Where it goes.
`,
  'shop/bronze/lines.yml': `
description: One row for each line of an order.
key: [order_id, line]
columns:
  order_id: integer | The order.
  line: integer | The line.
  amount: decimal(10, 2) | What it cost.
`,
  'shop/bronze/clicks.yml': `
description: One row for each click.
columns:
  page: varchar | The page.
  seconds: integer | How long it was open.
checks:
  seconds_possible: { column: seconds, min: 0, action: quarantine }
`,
  'shop/snippets/is_large.sql': `/*
description: Whether an amount is large.
arguments: [amount]
*/
{{ amount }} >= {{ large_from }}
`,
  'shop/silver/orders.sql': `/*
description: One row for each order.
key: [order_id]
partition_by: [month(day), region]
rebuild:
  unit: [day]
  inputs:
    shop_bronze.orders: [day]
columns:
  order_id: integer | The order.
  day: date | When it was placed.
  region: varchar | Where it goes.
*/
select order_id, day, region from {{ latest(shop_bronze.orders) }}
`,
  'shop/silver/lines.sql': `/*
description: One row for each line, ranked within its day.
key: [order_id, line]
partition_by: [day]
rebuild:
  unit: [day]
  inputs:
    shop_silver.orders: [day]
    shop_bronze.lines: { lookup: shop_silver.orders, on: order_id }
columns:
  order_id: integer | The order.
  line: integer | The line.
  day: date | The order's day, once it has arrived.
  amount: decimal(10, 2) | What it cost.
  is_large: boolean | Whether the amount is large.
  rank_in_day: integer | Its place by amount among the day's lines.
  _source_file: varchar | Where it came from.
checks:
  amount_positive: { column: amount, above: 0, nulls: pass, action: quarantine }
  amount_known: { not_null: [amount], tolerate: 25% }
  amount_believable: { column: amount, max: 10000, nulls: pass, action: block }
*/
select
    lines.order_id,
    lines.line,
    orders.day,
    lines.amount,
    {{ is_large(lines.amount) }} as is_large,
    rank() over (partition by orders.day order by lines.amount desc) as rank_in_day,
    lines._source_file
from {{ latest(shop_bronze.lines) }} as lines
left join shop_silver.orders as orders on lines.order_id = orders.order_id
`,
  'shop/gold/daily.sql': `/*
description: One row for each day with sales.
key: [day]
rebuild:
  unit: [day]
  inputs:
    shop_silver.lines: [day]
columns:
  day: date | The day.
  revenue: decimal(12, 2) | What was sold.
*/
select day, sum(amount) as revenue from shop_silver.lines where day is not null group by day
`,
  'shop/gold/pages.sql': `/*
description: One row for each page.
key: [page]
columns:
  page: varchar | The page.
  clicks: bigint | How often it was opened.
*/
select page, count(*) as clicks from shop_bronze.clicks group by page
`,
};

/** One of the shop's files with a piece of its text replaced. */
export function shopWith(file: keyof typeof SHOP, text: string, replacement: string) {
  if (!SHOP[file].includes(text)) throw new Error(`${file} does not hold ${text}`);
  return { [file]: SHOP[file].replace(text, () => replacement) };
}

export const order = (order_id: number, day: string | null, region: string | null = 'north') => ({
  order_id,
  day,
  region,
});
export const line = (order_id: number, line: number | null, amount: number | null) => ({ order_id, line, amount });

export const FIRST_FILES = {
  'orders.csv': [order(1, '2024-01-10'), order(2, '2024-01-10', 'south'), order(3, '2024-02-05')],
  'lines_a.json': [line(1, 1, 10), line(1, 2, 150), line(2, 1, 30)],
  'lines_b.jsonl': [line(3, 1, 7.5), line(3, 2, -1)],
  'clicks.csv': [
    { page: 'home', seconds: 3 },
    { page: 'home', seconds: 3 },
    { page: 'cart', seconds: -2 },
  ],
};
