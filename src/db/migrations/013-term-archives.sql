-- A copy of each post's date beside its terms, so that one index gives a term's newest posts however rare it is.
alter table post_terms add column post_date timestamp;
create index post_terms_by_date on post_terms (term_id, post_date, post_id);

-- Most terms have a few posts, but most requests are for the terms that have many. Told the true number of terms, a
-- prepared plan would sort all of a term's posts, so PostgreSQL would plan each request anew, at five times the cost.
alter table post_terms alter term_id set (n_distinct = 100);

create function date_post_term() returns trigger language plpgsql as $$
begin
  -- The lock waits for a writer who is changing the date, and who cannot see this row yet.
  select date into new.post_date from posts where id = new.post_id for share;
  return new;
end $$;

create function redate_post_terms() returns trigger language plpgsql as $$
begin
  if tg_op = 'UPDATE' then
    update post_terms set post_date = new.date where post_id = new.id;
  else
    update post_terms set post_date = added.date from added
    where post_id = added.id and post_id = any(array(select id from added));
  end if;
  return null;
end $$;

-- A bulk writer that has locked `posts` may give the date itself.
create trigger date_before_link before insert on post_terms
  for each row when (new.post_date is null) execute function date_post_term();
create trigger date_before_move before update of post_id on post_terms
  for each row execute function date_post_term();
create trigger terms_after_insert after insert on posts referencing new table as added
  for each statement execute function redate_post_terms();
create trigger terms_after_update after update on posts
  for each row when (old.date <> new.date) execute function redate_post_terms();
