import { raw } from '../query/sql.js';
import type { SortKey, SortValue } from '../query/tree.js';

const number = (expression: string, notNull = true): SortValue => ({
  by: 'sql',
  sql: raw(expression),
  type: 'numeric',
  notNull,
});
const integer = (expression: string, notNull = true): SortValue => ({
  by: 'sql',
  sql: raw(expression),
  type: 'bigint',
  notNull,
});
const price = (name: 'min_price' | 'max_price'): SortValue => ({
  by: 'sql',
  sql: raw(`x.${name}`),
  type: 'numeric',
  notNull: true,
  besideTerms: { table: 'product_term_prices', column: name },
});
const column = (name: Extract<SortValue, { by: 'column' }>['column']): SortValue => ({ by: 'column', column: name });

interface Sorting {
  readonly descending: boolean;
  readonly include: readonly number[];
  readonly slugIn: readonly string[];
}

/** The end of a range that counts is the one that comes first: the lowest price going up, the highest going down. */
const endOf = (amounts: string, { descending }: Sorting): SortValue =>
  number(`(x.${amounts}[${descending ? `cardinality(x.${amounts})` : '1'}])::numeric`, false);

const ORDERS = {
  DATE: () => [column('date')],
  MODIFIED: () => [column('modified')],
  NAME: () => [column('title')],
  SLUG: () => [column('slug')],
  PARENT: () => [column('parent_id')],
  MENU_ORDER: () => [column('menu_order')],
  IN: ({ include }) => [{ by: 'position', column: 'id', values: include }],
  NAME_IN: ({ slugIn }) => [{ by: 'slug-position', values: slugIn }],
  PRICE: ({ descending }) => [price(descending ? 'max_price' : 'min_price')],
  REGULAR_PRICE: (sorting) => [endOf('regular_prices', sorting)],
  SALE_PRICE: (sorting) => [endOf('sale_prices', sorting)],
  ON_SALE_FROM: () => [integer('x.sale_from', false)],
  ON_SALE_TO: () => [integer('x.sale_to', false)],
  POPULARITY: () => [integer('x.total_sales')],
  TOTAL_SALES: () => [integer('x.total_sales')],
  RATING: () => [number('x.average_rating'), integer('x.rating_count')],
  REVIEW_COUNT: () => [integer('x.review_count')],
} satisfies Record<string, (sorting: Sorting) => SortValue[]>;

export type ProductOrderField = keyof typeof ORDERS;

export interface ProductOrder {
  readonly orderby?: readonly { readonly field: ProductOrderField; readonly order?: string | undefined }[];
  readonly include?: readonly number[] | undefined;
  readonly slugIn?: readonly string[] | undefined;
}

/** With no direction, a given list keeps its order, and anything else goes down. */
export function sortKeysOf({ orderby = [], include = [], slugIn = [] }: ProductOrder): SortKey[] {
  return orderby.flatMap(({ field, order }) => {
    const descending = order === undefined ? field !== 'IN' && field !== 'NAME_IN' : order === 'DESC';
    const values: SortValue[] = ORDERS[field]({ descending, include, slugIn });
    return values.map((value) => ({ ...value, descending }));
  });
}
