import type { Extras, QueryArgs } from '../../content/find/find-posts.js';
import { withDefaultTemplate } from '../../content/read/post-pages.js';
import { negate, numberIn, type Condition } from '../../query/tree.js';
import type { Scope } from '../../store/scope.js';
import { parseId, parseIds } from '../relay/global-id.js';
import { metaQueryArgs, taxQueryArgs } from '../wp-query/clause-inputs.js';
import type { DateQuery, PostWhere } from './post-where.js';

/** A `DateQueryInput` as WP_Query's `date_query`. */
export const dateClauseOf = ({ relation: _relation, ...clause }: DateQuery): object[] => [clause];

function orderOf({ orderby = [], in: ids }: PostWhere): unknown {
  // The order of a list has no direction, and no other key goes with it.
  const ofList = orderby.find(({ field }) => field.endsWith('__in'))?.field;
  if (ofList) return ofList;
  if (orderby.length > 0) return Object.fromEntries(orderby.map(({ field, order }) => [field, order]));
  return ids?.length ? 'post__in' : undefined;
}

function statusesOf({ stati = [], status }: PostWhere, types: readonly string[]): string[] {
  if (stati.length > 0) return stati;
  return [status ?? (types.every((type) => type === 'attachment' || type === 'revision') ? 'inherit' : 'publish')];
}

/** The filters that WP_Query has no argument for, or has only one that would make it a query for a single post. */
function conditionsOf({ site }: Scope, { id, isSticky, template, in: ids, notIn }: PostWhere): Condition[] {
  const sticky = numberIn('id', site.stickyPostIds);
  return [
    ...(id ? [numberIn('id', [id])] : []),
    // WP_Query would ignore `notIn` beside `in`.
    ...(ids?.length && notIn?.length ? [negate(numberIn('id', parseIds(notIn, 'post') ?? []))] : []),
    ...(isSticky === undefined ? [] : [isSticky ? sticky : negate(sticky)]),
    ...(template ? [withDefaultTemplate] : []),
  ];
}

/** A connection's `where` as WP_Query's arguments, for posts of these types. */
export function postQueryOf(
  scope: Scope,
  where: PostWhere,
  types: readonly string[],
): { args: QueryArgs; extras: Extras } {
  const args = {
    post_type: types,
    post_status: statusesOf(where, types),
    post__in: parseIds(where.in, 'post'),
    post__not_in: parseIds(where.notIn, 'post'),
    post_name__in: where.name ? [where.name] : where.nameIn,
    title: where.title,
    s: where.search || undefined,
    post_parent: where.parent ? parseId(where.parent, 'post') : undefined,
    post_parent__in: parseIds(where.parentIn, 'post'),
    post_parent__not_in: parseIds(where.parentNotIn, 'post'),
    has_password: where.hasPassword,
    post_password: where.password,
    post_mime_type: where.mimeType,
    author: where.author,
    author_name: where.authorName,
    author__in: parseIds(where.authorIn, 'user'),
    author__not_in: parseIds(where.authorNotIn, 'user'),
    cat: where.categoryId,
    category_name: where.categoryName,
    category__in: parseIds(where.categoryIn, 'term'),
    category__not_in: parseIds(where.categoryNotIn, 'term'),
    tag: where.tag,
    tag_id: where.tagId ? parseId(where.tagId, 'term') : undefined,
    tag__in: parseIds(where.tagIn, 'term'),
    tag__not_in: parseIds(where.tagNotIn, 'term'),
    tag_slug__in: where.tagSlugIn,
    tag_slug__and: where.tagSlugAnd,
    date_query: where.dateQuery && dateClauseOf(where.dateQuery),
    tax_query: where.taxQuery && taxQueryArgs(where.taxQuery),
    meta_query: where.metaQuery && metaQueryArgs(where.metaQuery),
    orderby: orderOf(where),
  };
  return {
    args: Object.fromEntries(Object.entries(args).filter(([, value]) => value !== undefined)),
    extras: { where: conditionsOf(scope, where) },
  };
}
