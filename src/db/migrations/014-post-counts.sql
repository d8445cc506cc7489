-- How many posts of each type and status each month has. A total, and the month in which a deep page begins, then come
-- from a few hundred rows however large the site is. A month may have several rows, which add up.
create table post_counts (
  type   text      not null,
  status text      not null,
  month  timestamp not null,
  amount bigint    not null
);
create index post_counts_by_month on post_counts (type, status, month);

-- Each writer folds in the rows that nobody else holds, so writers never wait for each other here.
create function add_post_counts(changes post_counts[]) returns void language plpgsql set search_path from current as $$
begin
  with folded as (
    delete from post_counts where ctid = any(array(
      select held.ctid from post_counts held join unnest(changes) change using (type, status, month)
      for update of held skip locked
    )) returning *
  )
  insert into post_counts
  select type, status, month, sum(amount) from (select * from folded union all select * from unnest(changes)) every_row
  group by type, status, month having sum(amount) <> 0;
end $$;

create function keep_post_counts() returns trigger language plpgsql set search_path from current as $$
begin
  if tg_op = 'TRUNCATE' then
    truncate post_counts;
  elsif tg_op = 'UPDATE' then
    perform add_post_counts(array[
      (old.type, old.status, date_trunc('month', old.date), -1), (new.type, new.status, date_trunc('month', new.date), 1)
    ]::post_counts[]);
  else
    perform add_post_counts(array(
      select (type, status, month, count(*) * case tg_op when 'INSERT' then 1 else -1 end)::post_counts
      from (select type, status, date_trunc('month', date) as month from changed) dated group by type, status, month
    ));
  end if;
  return null;
end $$;

create trigger counts_after_insert after insert on posts referencing new table as changed
  for each statement execute function keep_post_counts();
create trigger counts_after_delete after delete on posts referencing old table as changed
  for each statement execute function keep_post_counts();
create trigger counts_after_truncate after truncate on posts
  for each statement execute function keep_post_counts();
create trigger counts_after_update after update on posts for each row
  when ((old.type, old.status, old.date) is distinct from (new.type, new.status, new.date))
  execute function keep_post_counts();

create function recount_posts() returns void language sql begin atomic
  delete from post_counts;
  insert into post_counts select type, status, date_trunc('month', date), count(*) from posts group by 1, 2, 3;
end;
select recount_posts();
