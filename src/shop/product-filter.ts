import { badInput } from '../errors.js';
import { param, sql, type Piece } from '../query/sql.js';
import { all, any, negate, numberIn, textIn, type Condition, type TermsClause } from '../query/tree.js';
import type { StockStatus } from './lookup/summary.js';
import { FLAGS, type CatalogVisibility } from './product-flags.js';
import type { ProductKind } from './product-kind.js';

type List<Item> = readonly Item[] | undefined;

export interface TermFilter {
  readonly taxonomy: string;
  /** Slugs. IDs come first if there are both. */
  readonly terms?: List<string>;
  readonly ids?: List<number>;
  readonly operator?: TermsClause['operator'] | undefined;
}

type NamedTaxonomy = 'category' | 'tag' | 'productBrand';
type NamedTermFilters = { [Name in NamedTaxonomy]?: string } & {
  [Name in `${NamedTaxonomy}${'In' | 'NotIn'}`]?: List<string>;
} & { [Name in `${NamedTaxonomy}Id`]?: number } & { [Name in `${NamedTaxonomy}Id${'In' | 'NotIn'}`]?: List<number> };

/** WooGraphQL's filters. All that are given must hold, and an empty list is no filter. */
export interface ProductFilter extends NamedTermFilters {
  readonly include?: List<number>;
  readonly exclude?: List<number>;
  readonly parent?: number;
  readonly parentIn?: List<number>;
  readonly parentNotIn?: List<number>;
  readonly type?: ProductKind;
  readonly typeIn?: List<ProductKind>;
  readonly typeNotIn?: List<ProductKind>;
  readonly supportedTypesOnly?: boolean;
  /** One, or several with commas between them. */
  readonly sku?: string;
  readonly minPrice?: number;
  readonly maxPrice?: number;
  readonly onSale?: boolean;
  readonly featured?: boolean;
  readonly stockStatus?: List<StockStatus>;
  readonly rating?: List<number>;
  readonly visibility?: CatalogVisibility;
  readonly shippingClassId?: number;
  readonly attribute?: string;
  readonly attributeTerm?: string;
  readonly attributes?: { readonly queries?: List<TermFilter>; readonly relation?: string };
  readonly taxonomyFilter?: { readonly [Part in 'filters' | 'and' | 'or']?: List<TermFilter> } & {
    readonly relation?: string;
  };
}

const NAMED_TAXONOMIES = { category: 'product_cat', tag: 'product_tag', productBrand: 'product_brand' } as const;
const IS_VARIATION = textIn('type', ['product_variation']);

export const holds = (condition: Piece): Condition => ({ kind: 'sql', sql: condition });

/** The condition for a value, if it was given. */
function when<Value>(value: Value | undefined, condition: (given: Value) => Condition): Condition[] {
  return value === undefined || value === '' || (Array.isArray(value) && value.length === 0) ? [] : [condition(value)];
}

const commaList = (text: string): string[] => text.split(',').map((item) => item.trim());

export function termCondition({ taxonomy, terms = [], ids = [], operator = 'IN' }: TermFilter): Condition {
  const [field, values] = ids.length > 0 ? (['term_id', ids.map(String)] as const) : (['slug', terms] as const);
  if (values.length === 0 && !operator.endsWith('EXISTS'))
    throw badInput(`A filter on ${taxonomy} needs "terms" or "ids".`);
  return { kind: 'terms', taxonomy, field, terms: values, operator, includeChildren: operator !== 'AND' };
}

/** A variation has no attribute terms: its meta names one of each by its slug. */
export function variationHas({ taxonomy, terms = [], ids = [] }: TermFilter): Condition {
  const slugs = sql`${param(terms, 'text[]')} || array(select slug from terms where id = any(${param(ids, 'bigint[]')}))`;
  const key = param(`attribute_${taxonomy}`, 'text');
  return holds(
    sql`exists (select from post_meta a where a.owner_id = p.id and a.key = ${key} and a.value = any(${slugs}))`,
  );
}

function attributeCondition(filter: TermFilter, withVariations: boolean): Condition {
  if (!withVariations) return termCondition(filter);
  const variation = filter.operator === 'NOT IN' ? negate(variationHas(filter)) : variationHas(filter);
  return any(all(IS_VARIATION, variation), all(negate(IS_VARIATION), termCondition(filter)));
}

export const flagged = (flags: string[], operator: TermFilter['operator'] = 'IN'): Condition =>
  termCondition({ taxonomy: FLAGS, terms: flags, operator });

function visibilityCondition(visibility: CatalogVisibility): Condition {
  const both = ['exclude-from-catalog', 'exclude-from-search'];
  if (visibility === 'hidden') return flagged(both, 'AND');
  return flagged(visibility === 'visible' ? both : [`exclude-from-${visibility}`], 'NOT IN');
}

const KIND = sql`case when p.type = 'product_variation' then 'variation'
  when p.product_type in ('grouped', 'external') then p.product_type
  when starts_with(p.product_type, 'variable') then 'variable' else 'simple' end`;
const ofKind = (kinds: readonly ProductKind[]): Condition => holds(sql`${KIND} = any(${param(kinds, 'text[]')})`);

function namedTermConditions(filter: ProductFilter): Condition[] {
  return Object.entries(NAMED_TAXONOMIES).flatMap(([key, taxonomy]) => {
    const name = key as NamedTaxonomy;
    return [
      ...when(filter[name], (slug) => termCondition({ taxonomy, terms: [slug] })),
      ...when(filter[`${name}In`], (terms) => termCondition({ taxonomy, terms })),
      ...when(filter[`${name}NotIn`], (terms) => termCondition({ taxonomy, terms, operator: 'NOT IN' })),
      ...when(filter[`${name}Id`], (id) => termCondition({ taxonomy, ids: [id] })),
      ...when(filter[`${name}IdIn`], (ids) => termCondition({ taxonomy, ids })),
      ...when(filter[`${name}IdNotIn`], (ids) => termCondition({ taxonomy, ids, operator: 'NOT IN' })),
    ];
  });
}

/** Conditions on the post `p` and its row `x` of the look-up table. */
export function productConditions(filter: ProductFilter, withVariations: boolean): Condition[] {
  const { attribute, attributeTerm, attributes = {}, taxonomyFilter = {} } = filter;
  if (Boolean(attribute) !== Boolean(attributeTerm)) throw badInput('Give "attribute" and "attributeTerm" together.');
  const byAttribute = (given: TermFilter): Condition => attributeCondition(given, withVariations);
  const priced = sql`x.prices <> '{}'`;
  // WooCommerce does not list a group as on sale for its members' sake.
  const onSale = holds(sql`(x.on_sale and x.member_ids = '{}')`);

  return [
    ...when(filter.include, (ids) => numberIn('id', ids)),
    ...when(filter.exclude, (ids) => negate(numberIn('id', ids))),
    ...when(filter.parent, (id) => numberIn('parent_id', [id])),
    ...when(filter.parentIn, (ids) => numberIn('parent_id', ids)),
    ...when(filter.parentNotIn, (ids) => negate(numberIn('parent_id', ids))),
    ...when(filter.type, (kind) => ofKind([kind])),
    ...when(filter.typeIn, ofKind),
    ...when(filter.typeNotIn, (kinds) => negate(ofKind(kinds))),
    ...when(filter.supportedTypesOnly || undefined, () =>
      holds(sql`p.product_type in ('', 'simple', 'variable', 'grouped', 'external')`),
    ),
    ...when(filter.sku, (sku) => hasSku([sku, ...commaList(sku)])),
    ...when(filter.minPrice, (price) => holds(sql`(${priced} and x.max_price >= ${param(price, 'numeric')})`)),
    ...when(filter.maxPrice, (price) => holds(sql`(${priced} and x.min_price <= ${param(price, 'numeric')})`)),
    ...when(filter.onSale, (wanted) => (wanted ? onSale : negate(onSale))),
    ...when(filter.stockStatus, (statuses) => holds(sql`x.stock_status = any(${param(statuses, 'text[]')})`)),
    ...when(filter.rating, (stars) => holds(sql`floor(x.average_rating + 0.5) = any(${param(stars, 'bigint[]')})`)),
    ...when(filter.featured, (wanted) => flagged(['featured'], wanted ? 'IN' : 'NOT IN')),
    ...when(filter.visibility, visibilityCondition),
    ...when(filter.shippingClassId, (id) => termCondition({ taxonomy: 'product_shipping_class', ids: [id] })),
    ...namedTermConditions(filter),
    ...when(attribute, (taxonomy) =>
      byAttribute({ taxonomy: taxonomy.toLowerCase(), terms: commaList(attributeTerm ?? '') }),
    ),
    ...when(attributes.queries, (queries) => {
      const each = queries.map(byAttribute);
      if (attributes.relation === 'NOT IN') return negate(any(...each));
      return attributes.relation === 'IN' ? any(...each) : all(...each);
    }),
    ...when(taxonomyFilter.filters, (each) =>
      (taxonomyFilter.relation === 'OR' ? any : all)(...each.map(termCondition)),
    ),
    ...when(taxonomyFilter.and, (each) => all(...each.map(termCondition))),
    ...when(taxonomyFilter.or, (each) => any(...each.map(termCondition))),
  ];
}

const hasSku = (skus: string[]): Condition =>
  holds(sql`(x.sku <> '' and lower(x.sku) = any(array(select lower(unnest(${param(skus, 'text[]')})))))`);
