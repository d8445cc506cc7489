import type { SchemaKit } from '../builder.js';
import { defineAttributeConnections, defineAttributeObjects } from './attribute-objects.js';
import { defineProductMutations } from './product-mutations.js';
import { defineProductObjects, defineVariationObjects } from './product-objects.js';
import { defineDimensions, defineDownloads, defineInventory, definePricing } from './product-traits.js';
import { defineProductUnion } from './product-union.js';

const PARTS = [
  defineProductUnion,
  definePricing,
  defineInventory,
  defineDimensions,
  defineDownloads,
  defineProductObjects,
  defineVariationObjects,
  defineAttributeObjects,
  defineAttributeConnections,
  defineProductMutations,
];

/** The catalogue, under WooGraphQL's names. */
export function defineShop(kit: SchemaKit): void {
  for (const define of PARTS) define(kit);
}
