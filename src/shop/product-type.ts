import type { Post } from '../db/rows.js';

/** Each kind of product, with its type in the schema. */
export const PRODUCT_TYPE_NAMES = {
  simple: 'SimpleProduct',
  variable: 'VariableProduct',
  grouped: 'GroupProduct',
  external: 'ExternalProduct',
} as const;

export const VARIATION_TYPE_NAME = 'SimpleProductVariation';

export type ProductType = keyof typeof PRODUCT_TYPE_NAMES;

/** A kind that a plugin added counts as variable if its name says so, and otherwise as simple. */
export function productTypeOf({ productType }: Pick<Post, 'productType'>): ProductType {
  if (Object.hasOwn(PRODUCT_TYPE_NAMES, productType)) return productType as ProductType;
  return productType.startsWith('variable') ? 'variable' : 'simple';
}
