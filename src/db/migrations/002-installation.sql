-- What belongs to this installation rather than to the WordPress site, so an import never replaces it.
create table installation (
  name  text primary key,
  value jsonb not null
);
