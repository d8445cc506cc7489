import { z } from 'zod';
import type { QueryArgs } from '../../content/find/find-posts.js';
import { FORMAT_PREFIX } from '../../content/links/term-link.js';
import { POST_FORMATS } from '../../content/write/post-terms.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { dateTime, flag, ids, integer, listArgs, listOf, offsetArg, orderArg, text, unlessEmpty } from '../args.js';
import { restBase, restTaxonomies } from '../links.js';
import { RestError } from '../rest-error.js';

const ORDERS = [
  'author',
  'date',
  'id',
  'include',
  'modified',
  'parent',
  'relevance',
  'slug',
  'include_slugs',
  'title',
  'menu_order',
] as const;
const QUERY_ORDERS: Record<string, string> = {
  id: 'ID',
  include: 'post__in',
  slug: 'post_name',
  include_slugs: 'post_name__in',
};

const FILTERS = {
  ...listArgs,
  ...offsetArg,
  after: dateTime.optional(),
  before: dateTime.optional(),
  modified_after: dateTime.optional(),
  modified_before: dateTime.optional(),
  author: ids,
  author_exclude: ids,
  parent: ids,
  parent_exclude: ids,
  menu_order: integer.optional(),
  slug: listOf(text).optional(),
  status: listOf(
    z.enum(['publish', 'future', 'draft', 'pending', 'private', 'trash', 'auto-draft', 'inherit', 'any']),
  ).optional(),
  search_columns: listOf(z.enum(['post_title', 'post_content', 'post_excerpt'])).optional(),
  search_semantics: z.enum(['exact']).optional(),
  order: orderArg('desc'),
  orderby: z.enum(ORDERS).default('date'),
  sticky: flag.optional(),
  ignore_sticky: flag.default(true),
  format: listOf(z.enum(POST_FORMATS)).optional(),
  tax_relation: z.enum(['AND', 'OR']).optional(),
};

export type PostFilters = z.output<z.ZodObject<typeof FILTERS>>;

const termFilter = z.union([
  listOf(integer).transform((terms) => ({ terms, include_children: false, operator: 'OR' })),
  z.strictObject({ terms: ids, include_children: flag.default(false), operator: z.enum(['AND', 'OR']).default('OR') }),
]);

/** The parameters of a type's list. Each of its taxonomies adds two. */
export function filterArgs(site: Site, type: PostType): typeof FILTERS {
  const names = restTaxonomies(site, type.name).flatMap((taxonomy) => [
    restBase(taxonomy),
    `${restBase(taxonomy)}_exclude`,
  ]);
  return { ...Object.fromEntries(names.map((name) => [name, termFilter.optional()])), ...FILTERS };
}

/** The WP_Query arguments that the parameters stand for, without type, status and paging. */
export function toQueryArgs(site: Site, type: PostType, params: PostFilters): QueryArgs {
  if (params.orderby === 'relevance' && !params.search) {
    throw new RestError('rest_no_search_term_defined', 'Ordering by relevance needs a search.', 400);
  }
  if (params.orderby === 'include' && params.include.length === 0) {
    throw new RestError('rest_orderby_include_missing_include', 'Ordering by include needs an include list.', 400);
  }
  const dates = [
    { column: 'post_date', before: params.before },
    { column: 'post_date', after: params.after },
    { column: 'post_modified', before: params.modified_before },
    { column: 'post_modified', after: params.modified_after },
  ].filter((clause) => clause.before ?? clause.after);
  const terms = termClauses(site, type, params);
  const args = {
    ...idArgs(site, params),
    author__in: unlessEmpty(params.author),
    author__not_in: unlessEmpty(params.author_exclude),
    post_parent__in: unlessEmpty(params.parent),
    post_parent__not_in: unlessEmpty(params.parent_exclude),
    post_name__in: unlessEmpty(params.slug),
    menu_order: params.menu_order,
    s: params.search,
    search_columns: params.search_columns,
    exact: params.search_semantics && true,
    order: params.order,
    orderby: QUERY_ORDERS[params.orderby] ?? params.orderby,
    ignore_sticky_posts: params.ignore_sticky || params.include.length > 0,
    date_query: unlessEmpty(dates),
    tax_query: terms.length > 0 ? related(params.tax_relation ?? 'AND', terms) : undefined,
  };
  return Object.fromEntries(Object.entries(args).filter(([, value]) => value !== undefined));
}

const related = (relation: string, clauses: object[]): object => ({
  relation,
  ...Object.fromEntries(clauses.entries()),
});

/** WP_Query ignores `post__not_in` beside `post__in`, so the exclusions are taken out of the list here. */
function idArgs({ stickyPostIds }: Site, { include, exclude, sticky }: PostFilters): object {
  const excluded = sticky === false ? [...exclude, ...stickyPostIds] : exclude;
  if (include.length === 0 && !sticky) return { post__not_in: unlessEmpty(excluded) };
  const wanted = (unlessEmpty(include) ?? stickyPostIds).filter(
    (id) => !excluded.includes(id) && (!sticky || stickyPostIds.includes(id)),
  );
  return { post__in: unlessEmpty(wanted) ?? [0] };
}

function termClauses(site: Site, type: PostType, params: PostFilters): object[] {
  const clauses = restTaxonomies(site, type.name).flatMap((taxonomy) =>
    ['', '_exclude'].flatMap((suffix) => {
      const given = (params as Record<string, unknown>)[restBase(taxonomy) + suffix] as
        z.output<typeof termFilter> | undefined;
      if (!given?.terms.length) return [];
      const operator = suffix ? 'NOT IN' : given.operator === 'AND' ? 'AND' : 'IN';
      return [{ ...given, taxonomy: taxonomy.name, field: 'term_id', operator }];
    }),
  );
  const formats = params.format?.map((format) =>
    format === 'standard'
      ? { taxonomy: 'post_format', operator: 'NOT EXISTS' }
      : { taxonomy: 'post_format', field: 'slug', terms: [FORMAT_PREFIX + format] },
  );
  return formats?.length ? [...clauses, related('OR', formats)] : clauses;
}
