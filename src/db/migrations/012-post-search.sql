-- A search matches any part of a word. Trigrams of whole posts would find too many false candidates, since a long text
-- has most of them. So the trigrams index the site's vocabulary, which gives the words that contain a term, and a
-- second index gives the posts that have those words. LIKE then has the last word on the few that are left.

create extension if not exists pg_trgm;

-- Each post's text, folded. It lies apart so that the rows of `posts` stay small, and triggers keep it.
create table post_search (
  id        bigint primary key,
  protected boolean not null,
  -- Hashes of its words. Every post also has 0, and 1 stands for any word that is too long for the vocabulary.
  words     int[] not null,
  title     text collate "C" not null,
  excerpt   text collate "C" not null,
  content   text collate "C" not null
) with (toast_tuple_target = 8160);
create index post_search_by_word on post_search using gin (words);
alter table post_search alter words set statistics 0, alter content set statistics 0;

-- Not unique, so that writers never wait for each other. A repeated word does no harm, nor does one that no post has.
create table search_words (word text collate "C" not null);
create index search_words_by_word on search_words (word);
create index search_words_by_trigram on search_words using gin (word gin_trgm_ops);

create function split_words(folded text) returns text[] language sql immutable parallel safe
return string_to_array(
  replace(replace(replace(replace(replace(replace(replace(folded, E'\n', ' '), '<', ' '), '>', ' '), '"', ' '), '/', ' '), '.', ' '), ',', ' '), ' ');

-- Keys of which a post must have one if it contains the term. A term that too many words contain rules nothing out.
create function search_keys(term text) returns int[] language plpgsql stable strict parallel safe
set enable_seqscan = off set plan_cache_mode = force_generic_plan as $$
declare
  piece text := (select word from unnest(split_words(fold_text(term))) word order by length(word) desc limit 1);
  pattern text := '%' || replace(replace(replace(piece, '\', '\\'), '%', '\%'), '_', '\_') || '%';
  keys int[];
begin
  if piece is null or octet_length(piece) < 3 then
    return '{0}';
  end if;
  keys := array(select hashtext(word) from search_words where word like pattern limit 301);
  return case when cardinality(keys) > 300 then '{0}' else keys || 1 end;
end $$;

create function index_post_text(ids bigint[]) returns void language plpgsql security definer
set search_path from current set gin_pending_list_limit = '32MB' set plan_cache_mode = force_custom_plan as $$
begin
  -- In slices, which keeps the words of a large import in memory.
  for start in 1 .. cardinality(ids) by 2000 loop
    with stored as (
      -- Joining nothing on unpacks the content once, where folding would do so at each look.
      select id, password, title, excerpt, content || '' as content from posts where id = any(ids[start : start + 1999]) offset 0
    ), folded as materialized (
      select id, password <> '' as protected, fold_text(title) as title, fold_text(excerpt) as excerpt, fold_text(content) as content
      from stored
    ), split as materialized (
      select *, split_words(title || ' ' || excerpt || ' ' || content) collate "C" as words from folded
    ), learnt as (
      insert into search_words
      select word from (select distinct unnest(words) as word from split) used
      where octet_length(word) between 3 and 64 and not exists (select from search_words known where known.word = used.word)
    )
    insert into post_search
    select id, protected, 0 || array(
      select case when octet_length(word) > 64 then 1 else hashtext(word) end from unnest(words) word where octet_length(word) >= 3
    ), title, excerpt, content from split;
  end loop;
  -- Every search would read through the entries that are left pending. A first import builds the index afterwards.
  perform gin_clean_pending_list(to_regclass('post_search_by_word')), gin_clean_pending_list('search_words_by_trigram');
  if cardinality(ids) > 1000 then
    analyze post_search (id, protected), search_words;
  end if;
end $$;

create function keep_post_search() returns trigger language plpgsql set search_path from current as $$
begin
  if tg_op = 'TRUNCATE' then
    truncate post_search, search_words;
  elsif tg_op = 'DELETE' then
    delete from post_search where id = any(array(select id from changed));
  elsif tg_op = 'INSERT' then
    perform index_post_text(array(select id from changed));
  else
    delete from post_search where id = old.id;
    perform index_post_text(array[new.id]);
  end if;
  return null;
end $$;

create trigger search_after_insert after insert on posts referencing new table as changed
  for each statement execute function keep_post_search();
create trigger search_after_delete after delete on posts referencing old table as changed
  for each statement execute function keep_post_search();
create trigger search_after_truncate after truncate on posts
  for each statement execute function keep_post_search();
create trigger search_after_update after update on posts for each row
  when ((old.id, old.password, old.title, old.excerpt, old.content) is distinct from (new.id, new.password, new.title, new.excerpt, new.content))
  execute function keep_post_search();
