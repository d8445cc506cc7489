-- One row for each product and variation, derived from its meta, its variations or members, and the clock.
-- Lists filter and sort by it, and show prices from it without reading any meta.
create table product_lookup (
  id             bigint  primary key,
  parent_id      bigint  not null, -- a variation's product, or 0
  published      boolean not null,
  sku            text    not null,
  image_id       bigint  not null,
  member_ids     bigint[] not null, -- a grouped product's
  -- Amounts as they are stored, lowest first. Only a variable or grouped product has several.
  prices         text[]  not null,
  regular_prices text[]  not null,
  sale_prices    text[]  not null,
  min_price      numeric not null,
  max_price      numeric not null,
  on_sale        boolean not null,
  -- In seconds since 1970, as WooCommerce keeps them.
  sale_from      bigint,
  sale_to        bigint,
  price_until    bigint, -- when a scheduled sale next starts or ends
  stock_status   text    not null,
  average_rating numeric not null,
  rating_count   bigint  not null,
  review_count   bigint  not null,
  total_sales    bigint  not null
);
create index product_lookup_by_parent on product_lookup (parent_id) where parent_id <> 0;
create index product_lookup_by_member on product_lookup using gin (member_ids) where member_ids <> '{}';
create index product_lookup_by_sku on product_lookup (lower(sku)) where sku <> '';
create index product_lookup_by_min_price on product_lookup (min_price, id);
create index product_lookup_by_max_price on product_lookup (max_price, id);
create index product_lookup_by_sales on product_lookup (total_sales, id);
create index product_lookup_by_rating on product_lookup (average_rating, rating_count, id);
create index product_lookup_by_price_until on product_lookup (price_until) where price_until is not null;
