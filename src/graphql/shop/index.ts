import type { SchemaKit } from '../builder.js';
import { defineAttributeMutations, defineAttributeTermMutations } from './attribute-mutations.js';
import { defineAttributeConnections, defineAttributeObjects } from './attribute-objects.js';
import { defineProductConnections } from './product-connections.js';
import { defineProductMutations } from './product-mutations.js';
import { defineProductObjects, defineVariationObjects } from './product-objects.js';
import { defineDimensions, defineDownloads, defineInventory, definePricing } from './product-traits.js';
import { defineProductUnion } from './product-union.js';
import { defineReviewMutations } from './review-mutations.js';
import { defineRootFields } from './root-fields.js';
import { defineAttributeRelations, defineCategoryFields, defineTermProducts } from './term-fields.js';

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
  defineAttributeRelations,
  defineProductConnections,
  defineTermProducts,
  defineCategoryFields,
  defineRootFields,
  defineProductMutations,
  defineReviewMutations,
  defineAttributeMutations,
  defineAttributeTermMutations,
];

/** The catalogue, under WooGraphQL's names. */
export function defineShop(kit: SchemaKit): void {
  for (const define of PARTS) define(kit);
}
