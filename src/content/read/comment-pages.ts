import type { Fragment, Sql } from '../../db/connect.js';
import { COMMENT_COLUMNS, type Comment, type Timestamp } from '../../db/rows.js';
import { slugForQuery } from '../../formats/slug.js';
import { requireCapability } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';
import { conditionsOf } from './conditions.js';
import { defineListing, type SortColumn } from './listing.js';
import type { Page, Paging } from './page.js';
import { canModerate, visibleComments } from './visible-comments.js';

const NUMBER_ORDERS = ['id', 'karma', 'parent_id', 'post_id', 'user_id'] as const;
const CONFIDENTIAL_ORDERS = ['agent', 'author_email', 'author_ip'] as const;

/** A column, or `include` for the order of that list. */
export type CommentOrder =
  | (typeof NUMBER_ORDERS)[number]
  | (typeof CONFIDENTIAL_ORDERS)[number]
  | 'approved'
  | 'author_name'
  | 'author_url'
  | 'content'
  | 'type'
  | 'date'
  | 'date_gmt'
  | 'include';

type Ids = readonly number[];

export interface CommentFilter {
  readonly include?: Ids;
  readonly exclude?: Ids;
  /** Values of `Comment.approved`. Approved and held ones by default. */
  readonly statuses?: readonly string[];
  /** Users, by ID or e-mail address, whose held comments are added whatever `statuses` says. */
  readonly includeUnapproved?: readonly string[];
  readonly types?: readonly string[];
  readonly excludeTypes?: readonly string[];
  readonly parentIds?: Ids;
  readonly excludeParentIds?: Ids;
  readonly userIds?: Ids;
  readonly excludeUserIds?: Ids;
  readonly authorEmail?: string;
  readonly authorUrl?: string;
  readonly karma?: number;
  readonly search?: string;
  /** In the site's time, and not counting the moment itself. */
  readonly after?: Timestamp;
  readonly before?: Timestamp;
  readonly postIds?: Ids;
  readonly excludePostIds?: Ids;
  readonly postAuthorIds?: Ids;
  readonly excludePostAuthorIds?: Ids;
  readonly postSlug?: string;
  readonly postParentId?: number;
  readonly postStatuses?: readonly string[];
  readonly postTypes?: readonly string[];
  /** Also lists comments on posts behind a password, unless their text is searched. The caller hides that text. */
  readonly withLocked?: boolean;
  readonly orderby?: CommentOrder;
  /** True by default. */
  readonly descending?: boolean;
}

/** What a nested list of comments belongs to. Calls that differ only in its ID share one statement. */
export type CommentOwner = { postId: number } | { parentId: number } | { userId: number } | { id: number };

type OwnedFilter = CommentFilter & { readonly owner?: string };

const TYPE_ALIASES = new Map([
  ['comment', ['comment', '']],
  ['comments', ['comment', '']],
  ['pings', ['pingback', 'trackback']],
]);

const storedTypes = (types: readonly string[] = []): string[] =>
  types.flatMap((type) => (type === '' || type === 'all' ? [] : (TYPE_ALIASES.get(type) ?? [type])));

function sortValue(sql: Sql, { orderby = 'date', include = [] }: CommentFilter): Pick<SortColumn, 'sql' | 'type'> {
  if (orderby === 'date') return { sql: sql`c.date`, type: 'timestamp' };
  if (orderby === 'date_gmt') return { sql: sql`coalesce(c.date_gmt, c.date)`, type: 'timestamp' };
  if (orderby === 'include')
    return { sql: sql`coalesce(array_position(${include}::bigint[], c.id), 0)`, type: 'bigint' };
  if (NUMBER_ORDERS.some((column) => column === orderby)) return { sql: sql`c.${sql(orderby)}`, type: 'bigint' };
  return { sql: sql`left(c.${sql(orderby)}, 200) collate wp_order`, type: 'text' };
}

function aboutPost(sql: Sql, filter: CommentFilter): (Fragment | undefined)[] {
  const { among, namedAny, not } = conditionsOf(sql);
  return [
    among(sql`p.author_id`, filter.postAuthorIds),
    not(among(sql`p.author_id`, filter.excludePostAuthorIds)),
    among(sql`p.parent_id`, filter.postParentId),
    namedAny(sql`p.slug`, filter.postSlug && slugForQuery(filter.postSlug)),
    namedAny(sql`p.status`, filter.postStatuses),
    namedAny(sql`p.type`, filter.postTypes),
  ].map((condition) => condition && sql`c.post_id in (select p.id from posts p where ${condition})`);
}

/** WooCommerce keeps reviews out of a list of comments, unless it asks for certain posts, kinds or comments. */
function isAimed({ owner, include, parentIds, postIds, postTypes, postSlug, types }: OwnedFilter): boolean {
  return (
    (owner !== undefined && owner !== 'userId') ||
    [include, parentIds, postIds, postTypes, postSlug, types].some((given) => given?.length)
  );
}

const pageComments = defineListing<OwnedFilter, Comment>('comments', (scope, filter) => {
  const { sql, viewer } = scope;
  const { among, namedAny, containing, not } = conditionsOf(sql);
  const { statuses = ['1', '0'], includeUnapproved = [], orderby = 'date' } = filter;
  // The order of a list that was given has no direction in WordPress.
  const descending = orderby !== 'include' && (filter.descending ?? true);
  if (filter.authorEmail || CONFIDENTIAL_ORDERS.some((column) => column === orderby)) {
    requireCapability(viewer, 'moderate_comments', "filter or order comments by their writers' private details");
  }
  const [types, excludedTypes] = [storedTypes(filter.types), storedTypes(filter.excludeTypes)];
  const searched = [sql`c.author_name`, sql`c.author_url`, sql`c.content`];
  const held = sql`c.approved = '0' and (c.user_id::text = any(${includeUnapproved}::text[]) or c.author_email = any(${includeUnapproved}::text[]))`;
  return {
    from: sql`comments c`,
    columns: COMMENT_COLUMNS,
    where: [
      visibleComments(scope, filter.withLocked && !filter.search && orderby !== 'content'),
      !isAimed(filter) && sql`not exists (select from posts where id = c.post_id and type = 'product')`,
      filter.owner !== undefined && sql`c.${sql(filter.owner)} = owner.id`,
      sql`c.approved = any(${statuses}::text[]) or ${includeUnapproved.length > 0 ? held : sql`false`}`,
      among(sql`c.id`, filter.include),
      not(among(sql`c.id`, filter.exclude)),
      types.length > 0 && sql`c.type = any(${types}::text[])`,
      excludedTypes.length > 0 && sql`c.type <> all(${excludedTypes}::text[])`,
      among(sql`c.parent_id`, filter.parentIds),
      not(among(sql`c.parent_id`, filter.excludeParentIds)),
      among(sql`c.user_id`, filter.userIds),
      not(among(sql`c.user_id`, filter.excludeUserIds)),
      among(sql`c.post_id`, filter.postIds),
      not(among(sql`c.post_id`, filter.excludePostIds)),
      filter.after !== undefined && sql`c.date > ${filter.after}::text::timestamp`,
      filter.before !== undefined && sql`c.date < ${filter.before}::text::timestamp`,
      among(sql`c.karma`, filter.karma),
      namedAny(sql`c.author_email`, filter.authorEmail),
      namedAny(sql`c.author_url`, filter.authorUrl),
      containing(canModerate(scope) ? [...searched, sql`c.author_email`, sql`c.author_ip`] : searched, filter.search),
      ...aboutPost(sql, filter),
    ],
    order: [
      { name: orderby, ...sortValue(sql, filter), descending },
      { name: 'id', sql: sql`c.id`, type: 'bigint', descending },
    ],
  };
});

/** One page of the comments that the viewer may read, the newest first unless the filter says otherwise. */
export function listComments(
  scope: Scope,
  filter: CommentFilter,
  paging: Paging,
  owner?: CommentOwner,
): Promise<Page<Comment>> {
  const [column, id] = Object.entries<number>(owner ?? {})[0] ?? [];
  return pageComments(scope, { ...filter, owner: column }, paging, id);
}
