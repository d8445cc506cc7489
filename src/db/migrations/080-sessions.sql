-- One row for each sign-in and each token made by command. A token works only while its row is here.
create table sessions (
  id          uuid primary key default gen_random_uuid(),
  user_id     bigint      not null,
  -- A digest of the login and the password hash, so that a change to either ends the session, even one by import.
  credentials text        not null,
  created_at  timestamptz not null default now(),
  expires_at  timestamptz not null
);
create index sessions_by_user on sessions (user_id);

-- Attempts that every process must count together. The key is a digest, so no address or login is kept.
create table rate_limits (
  key       text primary key,
  attempts  integer     not null,
  resets_at timestamptz not null
);
