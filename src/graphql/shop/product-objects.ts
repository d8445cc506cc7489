import type { FieldMap } from '@pothos/core';
import { decodeHTMLStrict } from 'entities';
import type { Post } from '../../db/rows.js';
import { choicesOf } from '../../shop/attributes.js';
import { shippingClassOf } from '../../shop/product-details.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { toInstant } from '../../site/time.js';
import type { SchemaKit } from '../builder.js';
import { passwordFields, unlessRestricted } from '../content/content-node.js';
import { typeNameOf } from '../content/node-kinds.js';
import { interfacesOf } from '../content/post-objects.js';
import { fromMeta, withOffset, type ProductBuilder, type Trait } from './product-fields.js';

type Interfaces = (ReturnType<typeof interfacesOf>[number] | Trait | `Product${'' | 'Variation' | 'WithVariations'}`)[];

/** These post types exist on every site. */
export const builtInType = (site: Site, name: 'product' | 'product_variation' | 'attachment'): PostType =>
  site.postTypes.get(name) as PostType;

function ownFields(t: ProductBuilder, idName: string): FieldMap {
  const time = (description: string, column: 'date' | 'modified'): FieldMap[string] =>
    t.string({
      description,
      resolve: unlessRestricted((product: Post, { site }) => {
        const utc = product[`${column}Gmt`];
        return withOffset(site, utc ? toInstant(utc) : toInstant(product[column], site.zone));
      }),
    });
  return {
    ...passwordFields(t),
    [idName]: t.exposeInt('id', {
      nullable: false,
      description: 'The ID that WordPress gave it.',
      deprecationReason: 'Use `databaseId`.',
    }),
    date: time("When it was published, with the site's offset from UTC.", 'date'),
    modified: time("When it was last changed, with the site's offset from UTC.", 'modified'),
  };
}

// Of two interfaces that have a field, the later one gives it. So the shop's come last.
export function defineProductObjects({ builder, site }: SchemaKit): void {
  const product: Interfaces = [...interfacesOf(builtInType(site, 'product')), 'ProductUnion'];
  const productWith = (...traits: Interfaces): Interfaces => [...product, ...traits, 'Product'];
  builder.interfaceType('Product', {
    description: 'A product of any kind.',
    interfaces: product,
    resolveType: typeNameOf,
    fields: (t) => ownFields(t as never, 'productId'),
  });
  const priced = ['ProductWithAttributes', 'ProductWithPricing'] as const;
  const stocked = [...priced, 'InventoriedProduct', 'ProductWithDimensions'] as const;

  builder.objectType('SimpleProduct', {
    description: 'One thing at one price.',
    interfaces: productWith(...stocked, 'DownloadableProduct'),
  });
  builder.objectType('VariableProduct', {
    description: 'A product that is sold as one of its variations.',
    interfaces: productWith(...stocked, 'ProductWithVariations'),
  });
  builder.objectType('GroupProduct', {
    description: 'A set of products that are bought one by one.',
    interfaces: productWith(...priced),
    fields: (t) => ({
      addToCartText: t.string({
        description: "WooCommerce's English label for its button.",
        resolve: () => 'View products',
      }),
      addToCartDescription: t.string({
        description: "WooCommerce's English description of its button, for screen readers.",
        resolve: ({ title }) => `View products in the “${decodeHTMLStrict(title)}” group`,
      }),
    }),
  });
  builder.objectType('ExternalProduct', {
    description: 'A product that is sold on another site.',
    interfaces: productWith(...priced),
    fields: (t) => ({
      externalUrl: t.string({
        description: 'Where it is sold.',
        resolve: fromMeta((meta) => meta.text('_product_url') || null),
      }),
      buttonText: t.string({
        description: 'The label of the link there.',
        resolve: fromMeta((meta) => meta.text('_button_text') || null),
      }),
    }),
  });
}

export function defineVariationObjects({ builder, site }: SchemaKit): void {
  const traits = [
    'ProductWithPricing',
    'ProductWithDimensions',
    'InventoriedProduct',
    'DownloadableProduct',
    'ProductUnion',
  ] as const;
  const variation: Interfaces = [...interfacesOf(builtInType(site, 'product_variation')), ...traits];
  const simpleVariation: Interfaces = [...variation, 'ProductVariation'];
  builder.interfaceType('ProductVariation', {
    description: 'One variation of a variable product.',
    interfaces: variation,
    resolveType: typeNameOf,
    fields: (t) => ({
      ...ownFields(t as never, 'productVariationId'),
      hasAttributes: t.boolean({
        description: 'Whether its product has any attributes for variations.',
        resolve: async (post, _args, scope) => (await choicesOf(scope, post)).length > 0,
      }),
      shippingClass: t.string({
        description: "The slug of its shipping class, or of its product's.",
        resolve: async (post, _args, scope) => (await shippingClassOf(scope, post))?.slug,
      }),
    }),
  });
  builder.objectType('SimpleProductVariation', {
    description: 'One variation of a variable product.',
    interfaces: simpleVariation,
  });
}
