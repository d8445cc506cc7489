/** How a source's value is read: an ID or other whole number, text, text that may be null, or a date. */
export type ColumnKind = 'id' | 'number' | 'text' | 'nullable' | 'date';

export interface StagedColumn {
  readonly name: string;
  /** Its name in WordPress's table, in lower case. */
  readonly source: string;
  readonly kind: ColumnKind;
  /** For a source that lacks the column. */
  readonly fallback: string;
}

export interface StagedTable {
  /** WordPress's name for the table, without the prefix. */
  readonly source: string;
  /** In WordPress's order, which a dump without CREATE TABLE relies on. */
  readonly columns: readonly StagedColumn[];
  /** The columns that tell one row from another. */
  readonly key: string;
  /** WordPress's columns that a table must have to be this one, and not a plugin's with a similar name. */
  readonly signature: readonly string[];
}

/** Each column is `ours<theirs:kind=fallback`, where all but the first part may be left out. */
function table(source: string, key: string, signature: string, columns: string): StagedTable {
  const parse = (column: string): StagedColumn => {
    const [, name = '', theirs = name, kind = 'text', fallback = ''] =
      /^(\w+)(?:<(\w+))?(?::(\w+))?(?:=(\w+))?$/.exec(column) ?? [];
    return { name, source: theirs, kind: kind as ColumnKind, fallback };
  };
  return { source, key, signature: signature.split(' '), columns: columns.split(/\s+/).map(parse) };
}

const meta = (source: string, id: string, owner: string): StagedTable =>
  table(
    source,
    'id',
    `${owner} meta_key`,
    `id<${id}:id owner_id<${owner}:number key<meta_key value<meta_value:nullable`,
  );

/** Where a source's rows wait, in our column names. The last three are joined into `terms` and `post_terms`. */
export const STAGED = {
  posts: table(
    'posts',
    'id',
    'id post_title',
    `id:id author_id<post_author:number date<post_date:date date_gmt<post_date_gmt:date content<post_content
    title<post_title excerpt<post_excerpt status<post_status=publish comment_status=open ping_status=open
    password<post_password slug<post_name to_ping pinged modified<post_modified:date modified_gmt<post_modified_gmt:date
    content_filtered<post_content_filtered parent_id<post_parent:number guid menu_order:number type<post_type=post
    mime_type<post_mime_type comment_count:number`,
  ),
  comments: table(
    'comments',
    'id',
    'comment_id comment_post_id',
    `id<comment_id:id post_id<comment_post_id:number author_name<comment_author author_email<comment_author_email
    author_url<comment_author_url author_ip<comment_author_ip date<comment_date:date date_gmt<comment_date_gmt:date
    content<comment_content karma<comment_karma:number approved<comment_approved=1 agent<comment_agent
    type<comment_type=comment parent_id<comment_parent:number user_id:number`,
  ),
  users: table(
    'users',
    'id',
    'id user_login',
    `id:id login<user_login password_hash<user_pass slug<user_nicename email<user_email url<user_url
    registered<user_registered:date activation_key<user_activation_key status<user_status:number display_name`,
  ),
  post_meta: meta('postmeta', 'meta_id', 'post_id'),
  term_meta: meta('termmeta', 'meta_id', 'term_id'),
  comment_meta: meta('commentmeta', 'meta_id', 'comment_id'),
  user_meta: meta('usermeta', 'umeta_id', 'user_id'),
  options: table(
    'options',
    'name',
    'option_name option_value',
    'id<option_id:id name<option_name value<option_value autoload=yes',
  ),
  product_attributes: table(
    'woocommerce_attribute_taxonomies',
    'name',
    'attribute_name',
    `id<attribute_id:id name<attribute_name label<attribute_label type<attribute_type=select
    order_by<attribute_orderby=menu_order public<attribute_public:number`,
  ),
  term_names: table('terms', 'id', 'term_id slug', 'id<term_id:id name slug term_group:number'),
  term_taxonomy: table(
    'term_taxonomy',
    'id',
    'term_taxonomy_id taxonomy',
    'id<term_taxonomy_id:id term_id:number taxonomy description parent_id<parent:number count:number',
  ),
  term_links: table(
    'term_relationships',
    'post_id, term_taxonomy_id',
    'object_id term_taxonomy_id',
    'post_id<object_id:number term_taxonomy_id:number term_order:number',
  ),
} as const;

export type StagedName = keyof typeof STAGED;
export const STAGED_NAMES = Object.keys(STAGED) as StagedName[];
