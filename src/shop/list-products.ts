import type { Extras, QueryArgs } from '../content/find/find-posts.js';
import { emptyPage, type Page, type Paging } from '../content/read/page.js';
import { listPosts } from '../content/read/post-pages.js';
import type { Post } from '../db/rows.js';
import { sql } from '../query/sql.js';
import { textIn, type Condition, type SortKey } from '../query/tree.js';
import { expireAnswer, type Scope } from '../store/scope.js';
import { withPrivateCursors } from './private-cursors.js';
import { productConditions, type ProductFilter } from './product-filter.js';
import { sortKeysOf, type ProductOrder } from './product-order.js';

export interface ProductQuery extends ProductFilter, ProductOrder {
  readonly includeVariations?: boolean;
  readonly shuffle?: boolean;
  /** What products share with other posts, such as a search, dates and statuses. */
  readonly posts?: { readonly args: QueryArgs; readonly extras: Extras };
}

/** The part of the catalogue that one list is about. */
export interface Shelf {
  readonly types?: readonly string[];
  readonly where?: readonly Condition[];
  /** Used when the query gives no order. */
  readonly orderBy?: readonly SortKey[];
}

const BOTH_TYPES = ['product', 'product_variation'];
const CATALOGUE_ORDER = sortKeysOf({
  orderby: [
    { field: 'MENU_ORDER', order: 'ASC' },
    { field: 'NAME', order: 'ASC' },
  ],
});
const NEWEST_FIRST = sortKeysOf({ orderby: [{ field: 'DATE' }] });

function typesOf({ includeVariations, type, typeIn }: ProductQuery): string[] {
  return includeVariations || type === 'variation' || typeIn?.includes('variation') ? BOTH_TYPES : ['product'];
}

function orderOf(scope: Scope, query: ProductQuery, shelf: Shelf): readonly SortKey[] {
  if (query.shuffle) {
    expireAnswer(scope);
    return [{ by: 'random', seed: Math.floor(Math.random() * 2 ** 31), descending: false }];
  }
  if (query.orderby?.length) return sortKeysOf(query);
  return shelf.orderBy ?? (query.posts?.args.s ? NEWEST_FIRST : CATALOGUE_ORDER);
}

/** One page of the products that the viewer may see. A shelf of null is an empty one. */
export async function listProducts(
  scope: Scope,
  query: ProductQuery,
  paging: Paging,
  shelf: Shelf | null = {},
): Promise<Page<Post>> {
  if (!shelf) return emptyPage();
  const types = shelf.types ?? typesOf(query);
  const { args, extras } = query.posts ?? { args: {}, extras: {} };
  const where = [
    ...(extras.where ?? []),
    ...(shelf.where ?? []),
    ...(query.slugIn?.length ? [textIn('slug', query.slugIn)] : []),
    ...productConditions(query, types.includes('product_variation')),
  ];
  const join = sql`join product_lookup x on x.id = p.id`;
  const list = (part: Paging): Promise<Page<Post>> =>
    listPosts(scope, { ...args, post_type: types }, part, {
      ...extras,
      where,
      join,
      orderBy: orderOf(scope, query, shelf),
    });
  const isBySales = query.orderby?.some(({ field }) => field === 'TOTAL_SALES' || field === 'POPULARITY');
  return isBySales ? withPrivateCursors(scope, paging, list) : list(paging);
}

export const WITH_VARIATIONS: Shelf = { types: BOTH_TYPES };
