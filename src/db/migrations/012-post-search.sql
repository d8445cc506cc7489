-- Each post's text, folded for searching. It lies apart so that the rows of `posts` stay small, and triggers keep it.
create table post_search (
  id        bigint primary key,
  protected boolean not null,
  title     text collate "C" not null,
  excerpt   text collate "C" not null,
  content   text collate "C" not null
) with (toast_tuple_target = 8160);

create function keep_post_search() returns trigger language plpgsql as $$
begin
  if tg_op = 'TRUNCATE' then
    truncate post_search;
  elsif tg_op = 'DELETE' then
    delete from post_search where id in (select id from changed);
  elsif tg_op = 'INSERT' then
    insert into post_search select id, password <> '', fold_text(title), fold_text(excerpt), fold_text(content) from changed;
  else
    update post_search set (id, protected, title, excerpt, content) =
      (new.id, new.password <> '', fold_text(new.title), fold_text(new.excerpt), fold_text(new.content)) where id = old.id;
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
