-- A SKU is a meta value of any length, and an entry of a B-tree holds under 3 KB.
drop index product_lookup_by_sku;
create index product_lookup_by_sku on product_lookup using hash (lower(sku)) where sku <> '';
