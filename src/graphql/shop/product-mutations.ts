import type { FieldMap } from '@pothos/core';
import type { Post } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import type { ProductInput, VariationInput } from '../../shop/write/product-input.js';
import { createProduct, updateProduct } from '../../shop/write/save-product.js';
import { createVariation, updateVariation } from '../../shop/write/save-variation.js';
import type { SchemaKit } from '../builder.js';
import { parseId } from '../relay/global-id.js';
import { defineMutation, type ObjectBuilder } from '../relay/mutation.js';
import { withoutNulls } from '../relay/nulls.js';
import { productFields, variationFields } from './mutation-inputs.js';

type Input = Record<string, unknown>;

/** For these, null removes the value. For any other, it is the same as giving none. */
const REMOVABLE = ['regularPrice', 'salePrice', 'dateOnSaleFrom', 'dateOnSaleTo', 'stockQuantity', 'image'];

// The input types have the names and the values of the domain's inputs.
function productInputOf(input: Input): ProductInput {
  const removed = REMOVABLE.filter((name) => input[name] === null).map((name) => [name, null] as const);
  return { ...withoutNulls(input), ...Object.fromEntries(removed) };
}

function variationInputOf({ manageStock, ...input }: Input): VariationInput {
  const word = typeof manageStock === 'string' ? manageStock.toLowerCase() : undefined;
  if (word !== undefined && !['true', 'yes', '1', 'false', 'no', '0', 'parent'].includes(word)) {
    throw badInput(`"manageStock" must be "true", "false" or "parent", and not "${word}".`);
  }
  const shared = productInputOf(input) as VariationInput;
  return { ...shared, manageStock: word === undefined ? undefined : ['true', 'yes', '1'].includes(word) };
}

const productPayload = (t: ObjectBuilder<{ product: Post }>): FieldMap => ({
  product: t.expose('product', { type: 'Product', description: 'The product as it is now.' }),
});

const variationPayload = (t: ObjectBuilder<{ variation: Post }>): FieldMap => ({
  variation: t.expose('variation', { type: 'ProductVariation', description: 'The variation as it is now.' }),
});

export function defineProductMutations(kit: SchemaKit): void {
  defineMutation(kit, 'createProduct', {
    description: 'Adds a product.',
    input: (t) => ({ ...productFields(kit, t), name: t.string({ required: true, description: 'Its name.' }) }),
    resolve: async (input, scope) => ({ product: await createProduct(scope, productInputOf(input)) }),
    payload: (t) => ({
      ...productPayload(t),
      productId: t.int({ description: "The product's database ID.", resolve: ({ product }) => product.id }),
    }),
  });
  defineMutation(kit, 'updateProduct', {
    description: 'Changes what the input names of a product, and leaves the rest.',
    input: (t) => ({
      ...productFields(kit, t),
      id: t.id({ required: true, description: 'Its global or database ID.' }),
      name: t.string({ description: 'Its name.' }),
    }),
    resolve: async (input, scope) => ({
      product: await updateProduct(scope, parseId(input.id, 'post'), productInputOf(input)),
    }),
    payload: productPayload,
  });
  defineMutation(kit, 'createProductVariation', {
    description: 'Adds a variation to a variable product.',
    input: (t) => ({
      ...variationFields(kit, t),
      productId: t.id({ required: true, description: "The product's global or database ID." }),
    }),
    resolve: async (input, scope) => ({
      variation: await createVariation(scope, parseId(input.productId, 'post'), variationInputOf(input)),
    }),
    payload: variationPayload,
  });
  defineMutation(kit, 'updateProductVariation', {
    description: 'Changes what the input names of a variation, and leaves the rest.',
    input: (t) => ({
      ...variationFields(kit, t),
      id: t.id({ required: true, description: 'Its global or database ID.' }),
      productId: t.id({ required: true, description: "Its product's global or database ID." }),
    }),
    resolve: async (input, scope) => ({
      variation: await updateVariation(
        scope,
        parseId(input.productId, 'post'),
        parseId(input.id, 'post'),
        variationInputOf(input),
      ),
    }),
    payload: variationPayload,
  });
}
