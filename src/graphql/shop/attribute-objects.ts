import { pageOfList, type Page, type Paging } from '../../content/read/page.js';
import type { Post } from '../../db/rows.js';
import {
  attributesOf,
  choicesOf,
  defaultChoicesOf,
  termsOfAttribute,
  type Attribute,
  type AttributeChoice,
} from '../../shop/attributes.js';
import type { SchemaKit } from '../builder.js';
import { FEATURE } from '../content/post-features.js';
import { connection, type FieldMaker } from '../relay/connection.js';
import { globalId } from '../relay/global-id.js';
import { NULLABLE_ITEMS } from '../relay/nulls.js';
import { attributeScopeEnum } from './enums.js';
import { defineTrait } from './product-fields.js';
import { attributeNode, choiceNode, type AttributeNode } from './type-names.js';

const scopeOf = (attribute: Attribute): 'global' | 'local' => (attribute.global ? 'global' : 'local');

export const pageOfAttributes = (attributes: readonly Attribute[], paging: Paging): Page<AttributeNode> =>
  pageOfList(attributes.map(attributeNode), paging, ({ name }) => name);

export function defineAttributeObjects(kit: SchemaKit): void {
  const { builder } = kit;
  builder.interfaceType('ProductAttribute', {
    ...FEATURE,
    description: 'A property of products, such as colour, with its options.',
    fields: (t) => ({
      id: t.id({
        nullable: false,
        description: 'An ID that differs for each product, since the options do.',
        resolve: ({ productId, name }) => globalId('product_attribute', `${productId}:${name}`),
      }),
      attributeId: t.int({
        nullable: false,
        description: "The shop's ID for it, or 0 if it is local.",
        resolve: ({ global }) => global?.id ?? 0,
      }),
      name: t.exposeString('name', { description: 'Its taxonomy, or the slug of its label if it is local.' }),
      label: t.exposeString('label', { description: 'The name that customers see.' }),
      position: t.exposeInt('position', { description: "Its place among the product's attributes." }),
      visible: t.exposeBoolean('visible', { description: "Whether it is shown on the product's page." }),
      variation: t.exposeBoolean('variation', { description: "Whether the product's variations differ in it." }),
      scope: t.field({
        type: attributeScopeEnum(kit),
        nullable: false,
        description: 'Where it is defined.',
        resolve: scopeOf,
      }),
      options: t.stringList({
        nullable: NULLABLE_ITEMS,
        description: "Its terms' slugs, or its values if it is local.",
        resolve: async (attribute, _args, scope) =>
          attribute.global ? (await termsOfAttribute(scope, attribute)).map(({ slug }) => slug) : attribute.values,
      }),
    }),
  });
  builder.objectType('LocalProductAttribute', {
    description: 'An attribute that one product has for itself.',
    interfaces: ['Node', 'ProductAttribute'],
  });
  builder.objectType('GlobalProductAttribute', {
    description: "One of the shop's attributes, whose options are terms.",
    interfaces: ['Node', 'ProductAttribute'],
    fields: (t) => ({ slug: t.exposeString('name', { description: 'Its taxonomy, such as "pa_color".' }) }),
  });

  builder.interfaceType('Attribute', {
    ...FEATURE,
    description: 'One value of one attribute.',
    fields: (t) => ({
      id: t.id({
        nullable: false,
        description: 'An ID that differs for each variation or product.',
        resolve: ({ productId, attribute }) => globalId('variation_attribute', `${productId}:${attribute.name}`),
      }),
      name: t.string({ description: "The attribute's name.", resolve: ({ attribute }) => attribute.name }),
      value: t.exposeString('value', { description: "One of the attribute's options, or the empty text for any." }),
    }),
  });
  builder.objectType('VariationAttribute', {
    description: 'What a variation has, or what is chosen at first, for one attribute.',
    interfaces: ['Node', 'Attribute'],
    fields: (t) => ({
      label: t.string({ description: "The attribute's label.", resolve: ({ attribute }) => attribute.label }),
      attributeId: t.int({
        description: 'The database ID of the chosen term, or 0 if the value is no term.',
        resolve: async ({ attribute, value }, _args, scope) =>
          (await termsOfAttribute(scope, attribute)).find(({ slug }) => slug === value)?.id ?? 0,
      }),
    }),
  });
}

/** As in WooGraphQL, each of these connections is null where it would be empty. */
export function defineAttributeConnections(kit: SchemaKit): void {
  const listed = async (
    loading: Promise<Attribute[]>,
    scope: string | undefined,
    paging: Paging,
  ): Promise<Page<AttributeNode> | null> => {
    const attributes = (await loading).filter((attribute) => !scope || scopeOf(attribute) === scope);
    return attributes.length > 0 ? pageOfAttributes(attributes, paging) : null;
  };
  const attributes = connection(kit, {
    name: 'ProductWithAttributesToProductAttribute',
    node: 'ProductAttribute',
    description: 'Its attributes. Null if it has none.',
    where: (t) => ({
      type: t.field({ type: attributeScopeEnum(kit), description: 'Only global, or only local ones.' }),
    }),
    resolve: (product: Post, { paging, where }, scope) => listed(attributesOf(scope, product.id), where.type, paging),
  });
  const ofScope = (node: string, wanted: string): FieldMaker =>
    connection(kit, {
      name: `ProductWithAttributesTo${node}`,
      node,
      description: `Its ${wanted} attributes. Null if it has none.`,
      resolve: (product: Post, { paging }, scope) => listed(attributesOf(scope, product.id), wanted, paging),
    });
  const choices = (owner: string, description: string, read: typeof choicesOf): FieldMaker =>
    connection(kit, {
      name: `${owner}ToVariationAttribute`,
      node: 'VariationAttribute',
      description,
      resolve: async (product: Post, { paging }, scope) => {
        const list: AttributeChoice[] = await read(scope, product);
        return list.length > 0 ? pageOfList(list.map(choiceNode), paging, ({ attribute }) => attribute.name) : null;
      },
    });

  const globalAttributes = ofScope('GlobalProductAttribute', 'global');
  const localAttributes = ofScope('LocalProductAttribute', 'local');
  const defaultAttributes = choices('ProductWithAttributes', 'The options that are chosen at first.', defaultChoicesOf);
  defineTrait(kit, 'ProductWithAttributes', 'A product that may have attributes.', (t) => ({
    attributes: attributes(t),
    globalAttributes: globalAttributes(t),
    localAttributes: localAttributes(t),
    defaultAttributes: defaultAttributes(t),
  }));
  kit.builder.interfaceField(
    'ProductVariation',
    'attributes',
    choices('ProductVariation', 'Its value for each attribute.', choicesOf),
  );
  kit.builder.interfaceType('ProductWithVariations', {
    ...FEATURE,
    interfaces: ['Node', 'ProductWithAttributes'],
    description: 'A product that has variations.',
  });
}
