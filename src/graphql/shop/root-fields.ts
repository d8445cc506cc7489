import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { findPostBySlug } from '../../content/read/find-post.js';
import type { Post } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { shopAttribute } from '../../shop/attributes.js';
import { loadProductBySku } from '../../shop/find-by-sku.js';
import { WITH_VARIATIONS } from '../../shop/list-products.js';
import { kindOf, type ProductKind } from '../../shop/product-kind.js';
import { PRODUCT_TYPE_NAMES, type ProductType } from '../../shop/product-type.js';
import type { Scope } from '../../store/scope.js';
import type { SchemaKit } from '../builder.js';
import { defineEnum } from '../content/enums.js';
import { connection } from '../relay/connection.js';
import { parseId } from '../relay/global-id.js';
import { pageOfAttributes } from './attribute-objects.js';
import { productConnection } from './product-connections.js';

const BY_ID = { ID: ['id', 'Its global ID.'], DATABASE_ID: ['database', 'Its database ID.'] } as const;

interface LookUp {
  readonly id?: string | null;
  readonly idType?: string | null;
}

/** Null if there is none of these kinds that the viewer may see. */
async function findProduct(scope: Scope, { id, idType }: LookUp, kinds: readonly ProductKind[]): Promise<Post | null> {
  if (id == null) throw badInput('Give the "id" of the product.');
  let post: Post | null | undefined;
  if (idType === 'slug') post = await findPostBySlug(scope, ['product'], id);
  else if (idType === 'sku') post = await loadProductBySku(scope, id);
  else post = await loadVisiblePost(scope, parseId(id, 'post'));
  return (post?.type === 'product' || post?.type === 'product_variation') && kinds.includes(kindOf(post)) ? post : null;
}

function defineLookUps(kit: SchemaKit): void {
  const { builder } = kit;
  const productId = defineEnum(kit, 'ProductIdTypeEnum', 'What identifies a product.', {
    ...BY_ID,
    SLUG: ['slug', 'Its slug.'],
    SKU: ['sku', 'Its SKU.'],
  });
  const variationId = defineEnum(kit, 'ProductVariationIdTypeEnum', 'What identifies a variation.', BY_ID);
  const kinds = Object.keys(PRODUCT_TYPE_NAMES) as ProductType[];

  function lookUp(name: string, type: string, wanted: readonly ProductKind[], description: string): void {
    builder.queryField(name, (t) =>
      t.field({
        type: type as 'Product',
        description,
        args: {
          id: t.arg.id({ required: name === 'product', description: 'What `idType` says.' }),
          idType: t.arg({ type: type === 'ProductVariation' ? variationId : productId, description: 'ID by default.' }),
        },
        resolve: (_root, args, scope) => findProduct(scope, args, wanted),
      }),
    );
  }
  lookUp('product', 'Product', kinds, 'One product of any kind.');
  lookUp('productVariation', 'ProductVariation', ['variation'], 'One variation.');
  for (const kind of kinds) lookUp(`${kind}Product`, PRODUCT_TYPE_NAMES[kind], [kind], `One ${kind} product.`);
}

export function defineRootFields(kit: SchemaKit): void {
  const { builder } = kit;
  defineLookUps(kit);
  builder.queryField(
    'products',
    productConnection(kit, {
      name: 'RootQueryToProduct',
      node: 'Product',
      description: 'The catalogue.',
      shelf: () => ({}),
    }),
  );
  builder.queryField(
    'productsWithVariations',
    productConnection(kit, {
      name: 'RootQueryToProductUnion',
      node: 'ProductUnion',
      description: 'The catalogue, with variations listed beside products.',
      shelf: () => WITH_VARIATIONS,
    }),
  );
  builder.queryField(
    'productAttributes',
    connection(kit, {
      name: 'RootQueryToGlobalProductAttribute',
      node: 'GlobalProductAttribute',
      description: "The shop's attributes, each with all of its options.",
      resolve: (_root, { paging }, { site }) => pageOfAttributes(site.productAttributes.map(shopAttribute), paging),
    }),
  );
}
