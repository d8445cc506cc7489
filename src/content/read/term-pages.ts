import type { Fragment, Sql } from '../../db/connect.js';
import { TERM_COLUMNS, type Term } from '../../db/rows.js';
import { defineLoader, oneEach } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';
import { visiblePosts } from '../find/visible-posts.js';
import { conditionsOf } from './conditions.js';
import { defineListing, type SortColumn } from './listing.js';
import { pageOfList, type Page, type Paging } from './page.js';
import { loadPostTerms } from './post-terms.js';
import { isReadableTaxonomy, storedNames, storedSlugs } from './visible-terms.js';

export type TermOrder =
  'name' | 'slug' | 'description' | 'count' | 'term_group' | 'term_id' | 'term_order' | 'menu_order' | 'include';

export interface TermFilter {
  readonly taxonomies: readonly string[];
  /** Only this post's terms. The caller has checked that the viewer may read it. Calls that differ in it are batched. */
  readonly postId?: number;
  /** Only the children of this term, or the top level for 0. Calls that differ in it are batched. */
  readonly parent?: number;
  /** Only the terms below this one, at any depth, in the order of the tree. */
  readonly childOf?: number;
  readonly childless?: boolean;
  readonly include?: readonly number[];
  readonly exclude?: readonly number[];
  readonly excludeTree?: readonly number[];
  readonly termTaxonomyIds?: readonly number[];
  /** Only the terms of these posts, as far as the viewer may read them. */
  readonly objectIds?: readonly number[];
  readonly names?: readonly string[];
  readonly slugs?: readonly string[];
  readonly nameLike?: string;
  readonly descriptionLike?: string;
  readonly search?: string;
  readonly hideEmpty?: boolean;
  /** Whether `hideEmpty` keeps a term that has posts below it. True by default. */
  readonly hierarchical?: boolean;
  /** Whether counts include the posts of the terms below. */
  readonly padCounts?: boolean;
  readonly orderby?: TermOrder;
  readonly descending?: boolean;
}

type OwnedFilter = Omit<TermFilter, 'postId'> & { readonly owner?: 'post' | 'parent' };

const treesOf = (sql: Sql, ids: readonly number[]): Fragment => sql`
  with recursive tree (id) as (
    select unnest(${ids}::bigint[]) union select child.id from terms child join tree on child.parent_id = tree.id
  ) select id from tree`;

const abovePosts = (sql: Sql, taxonomies: readonly string[]): Fragment => sql`
  with recursive above (id) as (
    select parent_id from terms where taxonomy = any(${taxonomies}::text[]) and count > 0 and parent_id <> 0
    union select parent.parent_id from terms parent join above on parent.id = above.id
  ) select id from above`;

function sortValue(sql: Sql, { orderby = 'name', owner, include = [] }: OwnedFilter): Pick<SortColumn, 'sql' | 'type'> {
  const number = (value: Fragment): Pick<SortColumn, 'sql' | 'type'> => ({ sql: value, type: 'bigint' });
  switch (orderby) {
    case 'name':
    case 'slug':
    case 'description':
      return { sql: sql`left(t.${sql(orderby)}, 200) collate wp_order`, type: 'text' };
    case 'count':
    case 'term_group':
      return number(sql`t.${sql(orderby)}`);
    case 'term_order':
      return number(
        owner === 'post'
          ? sql`(select term_order from post_terms where post_id = owner.id and term_id = t.id)`
          : sql`t.id`,
      );
    case 'menu_order':
      return number(
        sql`coalesce((select min(substring(value from '^-?[0-9]{1,15}')::bigint) from term_meta where owner_id = t.id and key = 'order'), 0)`,
      );
    case 'include':
      return number(sql`coalesce(array_position(${include}::bigint[], t.id), 0)`);
    case 'term_id':
      return number(sql`t.id`);
  }
}

const pageTerms = defineListing<OwnedFilter, Term>('terms', (scope, filter) => {
  const { sql } = scope;
  const { among, namedAny, containing, not } = conditionsOf(sql);
  const { owner, parent, childOf, excludeTree = [], objectIds = [], descending = false } = filter;
  const taxonomies = filter.taxonomies.filter((name) => isReadableTaxonomy(scope, name));
  const byName =
    filter.orderby === 'menu_order' ? [{ name: 'name', ...sortValue(sql, { taxonomies }), descending }] : [];
  return {
    from: sql`terms t`,
    columns: TERM_COLUMNS,
    where: [
      // With a single value, the index gives the order too.
      taxonomies.length === 1 ? sql`t.taxonomy = ${taxonomies[0] ?? ''}` : sql`t.taxonomy = any(${taxonomies}::text[])`,
      owner === 'post' && sql`t.id in (select term_id from post_terms where post_id = owner.id)`,
      owner === 'parent' && sql`t.parent_id = owner.id`,
      among(sql`t.parent_id`, parent),
      childOf ? sql`t.id <> ${childOf} and t.id in (${treesOf(sql, [childOf])})` : undefined,
      filter.childless && sql`not exists (select from terms child where child.parent_id = t.id)`,
      // As in WordPress, `include` overrides both ways to exclude.
      ...(filter.include?.length
        ? [among(sql`t.id`, filter.include)]
        : [
            not(among(sql`t.id`, filter.exclude)),
            excludeTree.length > 0 && sql`t.id not in (${treesOf(sql, excludeTree)})`,
          ]),
      among(sql`t.term_taxonomy_id`, filter.termTaxonomyIds),
      objectIds.length > 0 &&
        sql`t.id in (select term_id from post_terms join posts p on p.id = post_id
          where post_id = any(${objectIds}::bigint[]) and ${visiblePosts(scope, 'p')})`,
      namedAny(sql`t.name`, filter.names?.flatMap(storedNames)),
      namedAny(sql`t.slug`, filter.slugs?.flatMap(storedSlugs)),
      containing([sql`t.name`], filter.nameLike),
      containing([sql`t.description`], filter.descriptionLike),
      containing([sql`t.name`, sql`t.slug`], filter.search),
      filter.hideEmpty &&
        (filter.hierarchical === false
          ? sql`t.count > 0`
          : sql`t.count > 0 or t.id in (${abovePosts(sql, taxonomies)})`),
    ],
    order: [
      { name: filter.orderby ?? 'name', ...sortValue(sql, filter), descending },
      ...byName,
      { name: 'id', sql: sql`t.id`, type: 'bigint', descending },
    ],
  };
});

/** Each term followed by those below it. A term whose parent was filtered out counts as one at the top. */
function inTreeOrder(terms: readonly Term[]): Term[] {
  const ids = new Set(terms.map((term) => term.id));
  const children = new Map<number, Term[]>();
  for (const term of terms) {
    const parentId = ids.has(term.parentId) ? term.parentId : 0;
    children
      .set(parentId, children.get(parentId) ?? [])
      .get(parentId)
      ?.push(term);
  }
  const below = (id: number): Term[] => (children.get(id) ?? []).flatMap((term) => [term, ...below(term.id)]);
  return below(0);
}

const loadPaddedCount = defineLoader(async ({ sql }, ids: readonly number[]) => {
  const rows = await sql<{ id: number; total: number }[]>`
    with recursive tree (top, id) as (
      select id, id from unnest(${ids}::bigint[]) id
      union select top, child.id from terms child join tree on child.parent_id = tree.id
    )
    select top as id, count(distinct post_id) as total
    from tree join post_terms on term_id = tree.id join posts on posts.id = post_id and status = 'publish' group by top`;
  return oneEach(ids, rows, (row) => row.id).map((row) => row?.total ?? 0);
});

const idOf = (term: Term): number => term.id;

/** Batched: one statement serves all of a post's taxonomies. The caller has checked that the viewer may read the post. */
export async function listPostTerms(
  scope: Scope,
  postId: number,
  taxonomies: readonly string[],
  paging: Paging,
): Promise<Page<Term>> {
  const wanted = ({ taxonomy }: Term): boolean => taxonomies.includes(taxonomy) && isReadableTaxonomy(scope, taxonomy);
  return pageOfList((await loadPostTerms(scope, postId)).filter(wanted), paging, idOf);
}

async function unpadded(scope: Scope, { postId, ...filter }: TermFilter, paging: Paging): Promise<Page<Term>> {
  const { taxonomies, parent, ...rest } = filter;
  if (postId !== undefined && [parent, ...Object.values<unknown>(rest)].every((value) => value === undefined))
    return listPostTerms(scope, postId, taxonomies, paging);
  const [owned, ownerId]: [OwnedFilter, number | undefined] =
    postId !== undefined
      ? [{ ...filter, owner: 'post' }, postId]
      : [{ ...filter, parent: undefined, owner: parent === undefined ? undefined : 'parent' }, parent];
  if (!filter.childOf) return pageTerms(scope, owned, paging, ownerId);
  return pageOfList(inTreeOrder((await pageTerms(scope, owned, {}, ownerId)).nodes), paging, idOf);
}

/** One page of terms, by name unless the filter says otherwise. */
export async function listTerms(scope: Scope, filter: TermFilter, paging: Paging): Promise<Page<Term>> {
  const page = await unpadded(scope, filter, paging);
  if (!filter.padCounts) return page;
  const padded = page.nodes.map(async (term) => ({ ...term, count: await loadPaddedCount(scope, term.id) }));
  return { ...page, nodes: await Promise.all(padded) };
}
