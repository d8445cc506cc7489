-- What belongs to this installation rather than to the WordPress site, so an import never replaces it.
create table installation (
  name  text primary key,
  value jsonb not null
);

-- Each server that takes jobs, and when it last showed that it lives.
create table job_runners (
  id      text primary key,
  seen_at timestamptz not null default now()
);
