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
