-- Derived from each attachment's meta. Two attachments may share a file.
create table attachment_files (
  attachment_id bigint not null,
  path          text collate "C" not null,
  -- What the files of one upload have in common, as "2024/05/pier".
  family        text collate "C" not null,
  primary key (attachment_id, path)
);
create index attachment_files_by_path on attachment_files (path);
create index attachment_files_by_family on attachment_files (family);

-- Derived: what each stored value may point to, whether or not such an attachment exists yet.
create table media_references (
  -- post, term, comment or user with an ID; option, table or service with a name.
  holder_kind text    not null,
  holder_id   bigint  not null default 0,
  holder_name text    not null default '',
  field       text    not null,
  kind        text    not null,
  certain     boolean not null,
  -- Either an ID, or a file as it was named and its family.
  target_id   bigint,
  path        text collate "C",
  family      text collate "C"
);
create index media_references_by_holder on media_references (holder_id, holder_kind, holder_name);
create index media_references_by_target on media_references (target_id, certain) where target_id is not null;
create index media_references_by_family on media_references (family, path) where family is not null;

-- Uses that other services have registered.
create table outside_uses (
  attachment_id bigint not null,
  service       text   not null,
  reference     text   not null,
  user_id       bigint not null,
  created_at    timestamptz not null default now(),
  primary key (attachment_id, service, reference)
);

-- Deleted attachments, whole. A job removes their files and the snapshot, and a little later the row.
create table deleted_media (
  id         bigint primary key,
  snapshot   jsonb,
  deleted_by bigint not null,
  deleted_at timestamptz not null default now(),
  expires_at timestamptz not null
);
create index deleted_media_by_expiry on deleted_media (expires_at);

create table deleted_files (
  attachment_id bigint not null references deleted_media on delete cascade,
  path          text collate "C" not null,
  family        text collate "C" not null,
  primary key (attachment_id, path)
);
create index deleted_files_by_path on deleted_files (path);
create index deleted_files_by_family on deleted_files (family);

create table deletion_log (
  id         bigint generated always as identity primary key,
  logged_at  timestamptz not null default now(),
  -- 0 and the empty login for a command or a job.
  user_id    bigint not null,
  user_login text   not null,
  action     text   not null,
  post_id    bigint not null,
  post_type  text   not null,
  title      text   not null,
  cause      text   not null,
  reason     text
);
create index deletion_log_by_post on deletion_log (post_id, id);

create index posts_in_trash on posts (id) where status = 'trash';

-- A file can also be named without its folder.
create index attachment_files_by_name on attachment_files (substring(family from '[^/]*$'));
create index deleted_files_by_name on deleted_files (substring(family from '[^/]*$'));
