-- The default orders of the lists of comments and users, so that a page reads only its own rows.
create index comments_by_local_date on comments (date, id);
create index users_in_order on users ((login collate wp_order), id);
