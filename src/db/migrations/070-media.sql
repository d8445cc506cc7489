-- Files that are being stored for a write that has not committed yet. That write removes its rows, so the files of a
-- row that stays are nobody's.
create table file_claims (
  claim      uuid not null,
  path       text collate "C" not null,
  family     text collate "C" not null,
  claimed_at timestamptz not null default now(),
  primary key (claim, path)
);

-- Derived from an attachment's pixels, on upload or when first asked for. Null where the file cannot be decoded.
create table image_previews (
  attachment_id bigint primary key,
  -- The attached file that it was made from.
  file          text not null,
  placeholder   text,
  color         text
);
