import type { Post } from '../db/rows.js';
import { productTypeOf, type ProductType } from './product-type.js';

export type ProductKind = ProductType | 'variation';

export const kindOf = (product: Pick<Post, 'type' | 'productType'>): ProductKind =>
  product.type === 'product_variation' ? 'variation' : productTypeOf(product);
