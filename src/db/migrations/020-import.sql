-- What the source held when each part was last imported. A part is a row, the meta of one key, or a post's terms.
-- Comparing it with both sides tells a change in the source from a local edit. It is only ever read whole.
create table imported_parts (
  kind text   not null,
  id   bigint not null,
  part text collate "C" not null,
  hash bigint not null
);

-- The IDs that were given to things which an export file names but does not number, so that they stay the same.
create table imported_ids (
  kind text   not null,
  name text   not null,
  id   bigint not null,
  primary key (kind, name)
);

-- The files that imports brought. A pending one was copied by an import that has not committed, and may never.
create table imported_files (
  key     text primary key,
  version text    not null,
  pending boolean not null default false
);
create index imported_files_pending on imported_files (key) where pending;
