-- PostgreSQL's own compression takes 40 ms a megabyte, more than all the rest of storing a post. Without LZ4, long
-- content lies uncompressed beside the table, which also keeps the rows of `posts` small.
do $$ begin
  if exists (select from pg_settings where name = 'default_toast_compression' and 'lz4' = any(enumvals)) then
    alter table posts alter content set compression lz4;
    alter table post_search alter content set compression lz4;
  else
    alter table posts alter content set storage external;
    alter table post_search alter content set storage external;
  end if;
end $$;

-- The same results as before. Most values that start with a digit are whole numbers, which need no regular expression.
create or replace function mysql_number(value text) returns numeric language sql immutable parallel safe
return case
  when value is null then null
  when ascii(value) > 57 then 0
  when octet_length(value) between 1 and 18 and ltrim(value, '0123456789') = '' then value::numeric
  else coalesce(substring(left(value, 100) from '^\s*[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?')::numeric, 0)
end;

create or replace function mysql_integer(value text) returns numeric language sql immutable parallel safe
return case
  when value is null then null
  when ascii(value) > 57 then 0
  when octet_length(value) between 1 and 18 and ltrim(value, '0123456789') = '' then value::numeric
  else coalesce(substring(left(value, 100) from '^\s*[-+]?[0-9]+')::numeric, 0)
end;
