-- The default orders of the lists of terms, comments and users, so that a page reads only its own rows.
create index terms_in_order on terms (taxonomy, (left(name, 200) collate wp_order), id);
create index comments_by_local_date on comments (date, id);
create index users_in_order on users ((login collate wp_order), id);
