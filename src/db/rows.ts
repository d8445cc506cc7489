/** `YYYY-MM-DD HH:MM:SS`, with no zone: the site's own time, or UTC where a name ends in `Gmt`. */
export type Timestamp = string;

export interface Post {
  id: number;
  type: string;
  status: string;
  authorId: number;
  parentId: number;
  date: Timestamp;
  dateGmt: Timestamp | null;
  modified: Timestamp;
  modifiedGmt: Timestamp | null;
  menuOrder: number;
  commentCount: number;
  slug: string;
  title: string;
  password: string;
  mimeType: string;
  commentStatus: string;
  pingStatus: string;
  guid: string;
  toPing: string;
  pinged: string;
  excerpt: string;
  content: string;
  contentFiltered: string;
  /** Derived: the slug of a product's `product_type` term. Empty if it has none, or is no product. */
  productType: string;
}

export interface Term {
  id: number;
  termTaxonomyId: number;
  taxonomy: string;
  name: string;
  slug: string;
  description: string;
  parentId: number;
  termGroup: number;
  count: number;
}

export interface Comment {
  id: number;
  postId: number;
  parentId: number;
  userId: number;
  date: Timestamp;
  dateGmt: Timestamp | null;
  karma: number;
  /** `1`, `0` (held), `spam`, `trash` or `post-trashed`. */
  approved: string;
  type: string;
  authorName: string;
  authorEmail: string;
  authorUrl: string;
  authorIp: string;
  agent: string;
  content: string;
}

export interface User {
  id: number;
  login: string;
  passwordHash: string;
  slug: string;
  email: string;
  url: string;
  displayName: string;
  activationKey: string;
  status: number;
  /** In UTC. */
  registered: Timestamp | null;
}

export interface MetaRow {
  id: number;
  ownerId: number;
  key: string;
  value: string | null;
}

export interface ProductAttribute {
  id: number;
  name: string;
  label: string;
  type: string;
  orderBy: string;
  public: boolean;
}

/** The things that have meta. */
export type OwnerKind = 'post' | 'term' | 'comment' | 'user';

// Tables also hold derived columns, some of them large, so statements name what they read.
const columns = (names: string): readonly string[] => names.split(/\s+/);

export const POST_COLUMNS = columns(`id type status author_id parent_id date date_gmt modified modified_gmt menu_order
  comment_count slug title password mime_type comment_status ping_status guid to_ping pinged excerpt content
  content_filtered product_type`);
export const TERM_COLUMNS = columns('id term_taxonomy_id taxonomy name slug description parent_id term_group count');
export const COMMENT_COLUMNS = columns(`id post_id parent_id user_id date date_gmt karma approved type author_name
  author_email author_url author_ip agent content`);
export const USER_COLUMNS = columns(
  'id login password_hash slug email url display_name activation_key status registered',
);
