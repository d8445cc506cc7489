import type { InputFieldMap } from '@pothos/core';
import { listComments } from '../../content/read/comment-pages.js';
import type { MaybeAsync } from '../../content/read/maybe-async.js';
import type { Post } from '../../db/rows.js';
import { listProducts, type Shelf } from '../../shop/list-products.js';
import { loadSummary } from '../../shop/lookup/summary.js';
import { productMeta } from '../../shop/product-details.js';
import { ratingOf } from '../../shop/reviews.js';
import { linkedTo, parentOf, relatedTo, variationsOf } from '../../shop/shelves.js';
import { idsIn } from '../../shop/stored-values.js';
import type { Context, SchemaKit } from '../builder.js';
import { commentsField } from '../content/comment-connections.js';
import { commentFilterOf, commentWhereFields } from '../content/comment-where.js';
import { postConnection } from '../content/post-connection.js';
import { termFieldsOf } from '../content/term-connections.js';
import { connection, oneToOne, type FieldMaker } from '../relay/connection.js';
import type { InputBuilder } from '../relay/mutation.js';
import { builtInType } from './product-objects.js';
import { productQueryOf, productWhereFields } from './product-where.js';

interface ProductConnectionSpec<Parent> {
  readonly name: string;
  readonly node: 'Product' | 'ProductUnion' | 'ProductVariation';
  readonly description: string;
  readonly shelf: (parent: Parent, context: Context) => MaybeAsync<Shelf | null>;
  readonly where?: (t: InputBuilder) => InputFieldMap;
}

export function productConnection<Parent>(
  kit: SchemaKit,
  { shelf, ...spec }: ProductConnectionSpec<Parent>,
): FieldMaker {
  return connection(kit, {
    ...spec,
    where: (t) => ({ ...productWhereFields(kit, t, { withVariations: spec.node !== 'Product' }), ...spec.where?.(t) }),
    resolve: async (parent: Parent, { paging, where }, scope) => {
      const query = productQueryOf(scope, where);
      const given = await shelf(parent, scope);
      // A list of the type Product has no place for a variation.
      return listProducts(
        scope,
        query,
        paging,
        given && spec.node === 'Product' ? { ...given, types: ['product'] } : given,
      );
    },
    fields: (t) => ({ found: t.int({ description: 'The same as `totalCount`.', resolve: (page) => page.total() }) }),
  });
}

function parentField(kit: SchemaKit, owner: string, description: string): FieldMaker {
  return oneToOne(kit, {
    name: `${owner}ToProduct`,
    node: 'Product',
    description,
    where: (t) => productWhereFields(kit, t, { withVariations: false }),
    resolve: async (post: Post, scope, where) =>
      (await listProducts(scope, productQueryOf(scope, where), { first: 1 }, parentOf(post))).nodes[0],
  });
}

function reviewsField(kit: SchemaKit): FieldMaker {
  return connection(kit, {
    name: 'ProductToComment',
    node: 'Comment',
    description: 'Its reviews, and the replies to them.',
    where: (t) => commentWhereFields(kit, t),
    resolve: async (product: Post, { paging, where }, scope) => ({
      ...(await listComments(scope, commentFilterOf(where), paging, { postId: product.id })),
      productId: product.id,
    }),
    fields: (t) => ({
      averageRating: t.float({
        description: "The mean of all of the product's ratings, or 0 if it has none.",
        resolve: async ({ productId }, _args, scope) => (await loadSummary(scope, productId))?.averageRating,
      }),
    }),
    edgeFields: (t) => ({
      rating: t.float({
        description: 'The stars that the review gives, from 1 to 5. 0 if it gives none.',
        resolve: ({ node }, _args, scope) => ratingOf(scope, node),
      }),
    }),
  });
}

export function defineProductConnections(kit: SchemaKit): void {
  const { builder, site } = kit;
  const linked = (name: string, description: string, key: Parameters<typeof linkedTo>[2]): FieldMaker =>
    productConnection(kit, {
      name,
      node: 'ProductUnion',
      description,
      shelf: (product: Post, scope) => linkedTo(scope, product, key),
    });

  const onProduct: Record<string, FieldMaker> = {
    parent: parentField(kit, 'Product', 'The product that it was put under, if any.'),
    reviews: reviewsField(kit),
    comments: commentsField(kit, 'ProductToComments'),
    upsell: linked('ProductToUpsell', 'Products to suggest instead of it.', '_upsell_ids'),
    related: productConnection(kit, {
      name: 'ProductToProductUnion',
      node: 'ProductUnion',
      description: 'Products that share a category or a tag with it.',
      where: (t) => ({ shuffle: t.boolean({ description: 'Gives them in a random order, which is new each time.' }) }),
      shelf: (product: Post, scope) => relatedTo(scope, product),
    }),
    galleryImages: postConnection(kit, {
      name: 'ProductToMediaItem',
      type: builtInType(site, 'attachment'),
      description: 'Its further images, in their order.',
      among: async (product: Post, scope) => idsIn(await productMeta(scope, product), '_product_image_gallery'),
    }),
  };
  for (const [name, field] of Object.entries(onProduct)) builder.interfaceField('Product', name, field);
  builder.interfaceFields('Product', termFieldsOf(kit, builtInType(site, 'product'), 'Product'));
  builder.interfaceFields(
    'ProductVariation',
    termFieldsOf(kit, builtInType(site, 'product_variation'), 'ProductVariation'),
  );
  builder.interfaceField('ProductVariation', 'parent', parentField(kit, 'ProductVariation', 'Its product.'));

  for (const type of ['SimpleProduct', 'VariableProduct'] as const) {
    builder.objectField(
      type,
      'crossSell',
      linked(`${type}ToProductUnion`, 'Products to suggest along with it.', '_crosssell_ids'),
    );
  }
  builder.objectField(
    'GroupProduct',
    'products',
    linked('GroupProductToProductUnion', 'The products in it.', '_children'),
  );
  builder.interfaceField(
    'ProductWithVariations',
    'variations',
    productConnection(kit, {
      name: 'ProductWithVariationsToProductVariation',
      node: 'ProductVariation',
      description: 'Its variations.',
      shelf: variationsOf,
    }),
  );
}
