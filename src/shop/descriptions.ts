import { isLocked, renderSummary, renderText } from '../content/rendered/index.js';
import type { Post } from '../db/rows.js';
import type { Scope } from '../store/scope.js';
import { mainProductOf, productMeta } from './product-details.js';

type Format = 'raw' | 'rendered';

/** Null behind a password, which for a variation is its product's. Unlike a post's, the stored text is public. */
export async function descriptionOf(scope: Scope, product: Post, format: Format): Promise<string | null> {
  if (isLocked(scope, await mainProductOf(scope, product))) return null;
  const isVariation = product.type === 'product_variation';
  const text = isVariation
    ? ((await productMeta(scope, product)).text('_variation_description') ?? '')
    : product.content;
  return format === 'raw' ? text : renderText(scope, text, product);
}

/** A variation has none: its excerpt only sums up its attributes. */
export async function shortDescriptionOf(scope: Scope, product: Post, format: Format): Promise<string | null> {
  if (product.type === 'product_variation' || isLocked(scope, product)) return null;
  return format === 'raw' ? product.excerpt : renderSummary(scope, product);
}
