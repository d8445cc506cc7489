-- A plugin has a row from its first activation until it is deleted. `version` is the one that its data is in.
create table plugins (
  slug    text primary key,
  active  boolean not null,
  version text    not null
);

-- Each plugin's own key-value store.
create table plugin_data (
  slug  text  not null,
  key   text  not null,
  value jsonb not null,
  primary key (slug, key)
);
