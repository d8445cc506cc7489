-- Generated columns, so that no writer can forget them.
alter table post_meta
  add column folded_key  text collate "C" generated always as (fold_key(key)) stored,
  -- Null for a long value, which only a long value can equal.
  add column short_value text collate "C" generated always as (case when octet_length(value) <= 400 then fold_key(value) end) stored,
  add column as_number   numeric generated always as (mysql_number(value)) stored,
  add column as_integer  numeric generated always as (mysql_integer(value)) stored;

create index post_meta_by_value on post_meta (folded_key, short_value, owner_id);
create index post_meta_by_number on post_meta (folded_key, as_number nulls first, owner_id) include (as_integer, id);
create index post_meta_of_post on post_meta (owner_id, folded_key) include (id, as_number, as_integer, short_value);
create statistics post_meta_pairs (mcv) on folded_key, short_value from post_meta;

-- These hold all that visibility asks about, so that counting and skipping never read a post.
create index posts_by_kind_and_date on posts (type, status, date, id) include (author_id, parent_id);
create index posts_by_date on posts (date, id) include (type, status, author_id, parent_id);
create index posts_by_id on posts (id) include (type, status, date, author_id, parent_id);
create index posts_by_modified on posts (type, modified, id) include (status);
create index posts_by_title on posts (type, (rtrim(left(title, 256)) collate wp_order), id);
create index posts_by_folded_title on posts (fold_key(title));
create index posts_by_folded_slug on posts (fold_key(slug), type);

create index terms_by_folded_slug on terms (fold_key(slug));
create index terms_by_folded_name on terms (fold_key(name));
