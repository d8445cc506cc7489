import { inTerm } from '../content/read/post-pages.js';
import { loadPostTerms } from '../content/read/post-terms.js';
import type { Post, Term } from '../db/rows.js';
import { param, sql } from '../query/sql.js';
import { numberIn, textIn } from '../query/tree.js';
import type { Scope } from '../store/scope.js';
import { choiceKey, type Attribute } from './attributes.js';
import { WITH_VARIATIONS, type Shelf } from './list-products.js';
import { productMeta } from './product-details.js';
import { flagged, holds, termCondition, variationHas } from './product-filter.js';
import { hidesOutOfStock, idsIn } from './stored-values.js';

// A shelf's SQL is the same for every product, and only its values differ. So the lists of a whole page are one statement.

const VARIATIONS: Shelf = {
  types: ['product_variation'],
  orderBy: [
    { by: 'column', column: 'menu_order', descending: false },
    { by: 'column', column: 'id', descending: false },
  ],
};

export const variationsOf = (product: Post): Shelf => ({ ...VARIATIONS, where: [numberIn('parent_id', [product.id])] });

/** The products that a meta key lists, in its order. */
export async function linkedTo(
  scope: Scope,
  product: Post,
  key: '_upsell_ids' | '_crosssell_ids' | '_children',
): Promise<Shelf | null> {
  const ids = idsIn(await productMeta(scope, product), key);
  if (ids.length === 0) return null;
  return {
    ...WITH_VARIATIONS,
    where: [holds(sql`p.id = any(${param(ids, 'bigint[]')})`)],
    orderBy: [{ by: 'position', column: 'id', values: ids, descending: false }],
  };
}

/** The other products on show that share a category or a tag with this one. */
export async function relatedTo(scope: Scope, product: Post): Promise<Shelf | null> {
  const terms = await loadPostTerms(scope, product.id);
  const ids = terms
    .filter(({ taxonomy }) => taxonomy === 'product_cat' || taxonomy === 'product_tag')
    .map(({ id }) => id);
  if (ids.length === 0) return null;
  return {
    types: ['product'],
    where: [
      textIn('status', ['publish']),
      holds(sql`p.id <> ${param(product.id, 'bigint')}`),
      holds(sql`p.id in (select post_id from post_terms where term_id = any(${param(ids, 'bigint[]')}))`),
      flagged(['exclude-from-catalog'], 'NOT IN'),
      ...(hidesOutOfStock(scope.site) ? [holds(sql`x.stock_status <> 'outofstock'`)] : []),
    ],
  };
}

export const productsIn = (term: Term): Shelf => ({ where: [inTerm(term)] });

export const variationsWith = ({ taxonomy, slug }: Term): Shelf => ({
  ...VARIATIONS,
  where: [variationHas({ taxonomy, terms: [slug] })],
});

export function productsWith(attribute: Attribute): Shelf {
  if (attribute.global) return { where: [termCondition({ taxonomy: attribute.name, operator: 'EXISTS' })] };
  // A local attribute exists only as a key of each product's serialized attributes.
  const key = param(`:"${choiceKey(attribute)}";a:`, 'text');
  const stored = sql`select from post_meta a where a.owner_id = p.id and a.key = '_product_attributes' and strpos(a.value, ${key}) > 0`;
  return { where: [holds(sql`exists (${stored})`)] };
}

export const parentOf = ({ parentId }: Post): Shelf | null =>
  parentId ? { where: [numberIn('id', [parentId])] } : null;
