-- Each product's prices beside its terms, so that one index gives a category's cheapest or dearest however large it is.
create table product_term_prices (
  post_id   bigint  not null,
  term_id   bigint  not null,
  min_price numeric not null,
  max_price numeric not null,
  primary key (post_id, term_id)
);
insert into product_term_prices
select post_id, term_id, min_price, max_price from post_terms join product_lookup on id = post_id;
create index product_term_prices_rising on product_term_prices (term_id, min_price, post_id);
create index product_term_prices_falling on product_term_prices (term_id, max_price, post_id);

-- As for post_terms: a prepared plan must expect a common term.
alter table product_term_prices alter term_id set (n_distinct = 10);
analyze product_term_prices;

-- A product's row in product_lookup is deleted and made anew whenever it, or the list of its terms, changes.
create function copy_product_prices() returns trigger language plpgsql as $$
begin
  if tg_op = 'DELETE' then
    delete from product_term_prices where post_id = any(array(select id from changed));
  else
    insert into product_term_prices
    select id, unnest(array(select term_id from post_terms where post_id = id)), min_price, max_price from changed;
  end if;
  return null;
end $$;

create trigger prices_after_insert after insert on product_lookup referencing new table as changed
  for each statement execute function copy_product_prices();
create trigger prices_after_delete after delete on product_lookup referencing old table as changed
  for each statement execute function copy_product_prices();
