import { listTerms, type TermOrder } from '../../content/read/term-pages.js';
import type { Term } from '../../db/rows.js';
import { categoryImageOf, loadCategoryAttributes } from '../../shop/categories.js';
import { productsIn, productsWith, variationsWith } from '../../shop/shelves.js';
import { integerIn } from '../../shop/stored-values.js';
import { loadMeta } from '../../store/meta.js';
import type { SchemaKit } from '../builder.js';
import { categoryDisplayEnum, defineEnum } from '../content/enums.js';
import { exposedTaxonomies } from '../content/term-objects.js';
import { termFilterOf, termWhereFields } from '../content/term-where.js';
import { connection } from '../relay/connection.js';
import { termTypeName } from '../type-names.js';
import { pageOfAttributes } from './attribute-objects.js';
import { productConnection } from './product-connections.js';
import type { AttributeNode } from './type-names.js';

const DISPLAYS = ['products', 'subcategories', 'both'] as const;

/** How WooCommerce's settings for an attribute order its terms. */
const TERM_ORDERS: Readonly<Record<string, TermOrder>> = { menu_order: 'menu_order', id: 'term_id' };

export function defineTermProducts(kit: SchemaKit): void {
  for (const taxonomy of exposedTaxonomies(kit.site).filter(({ postTypes }) => postTypes.includes('product'))) {
    const type = termTypeName(taxonomy);
    const products = {
      name: `${type}ToProduct`,
      node: 'Product',
      description: 'The products that have this very term.',
    } as const;
    kit.builder.objectField(type, 'products', productConnection(kit, { ...products, shelf: productsIn }));
    if (!taxonomy.name.startsWith('pa_')) continue;
    const variations = {
      name: `${type}ToProductVariation`,
      node: 'ProductVariation',
      description: 'The variations that have it.',
    } as const;
    kit.builder.objectField(type, 'variations', productConnection(kit, { ...variations, shelf: variationsWith }));
  }
}

export function defineCategoryFields(kit: SchemaKit): void {
  const productAttributes = connection(kit, {
    name: 'ProductCategoryToGlobalProductAttribute',
    node: 'GlobalProductAttribute',
    description: "The shop's attributes that products in it, or below it, have.",
    resolve: async (category: Term, { paging }, scope) =>
      pageOfAttributes(await loadCategoryAttributes(scope, category.id), paging),
  });
  kit.builder.objectFields('ProductCategory', (t) => ({
    productAttributes: productAttributes(t),
    image: t.field({
      type: 'MediaItem',
      description: 'Its image.',
      resolve: (category, _args, scope) => categoryImageOf(scope, category),
    }),
    menuOrder: t.int({
      description: 'Its place among its siblings, lowest first.',
      resolve: async ({ id }, _args, scope) => integerIn(await loadMeta(scope, 'term', id), 'order') ?? 0,
    }),
    display: t.field({
      type: categoryDisplayEnum(kit),
      description: 'What its archive shows.',
      resolve: async ({ id }, _args, scope) => {
        const stored = (await loadMeta(scope, 'term', id)).text('display_type');
        return DISPLAYS.find((display) => display === stored) ?? 'default';
      },
    }),
  }));
}

export function defineAttributeRelations(kit: SchemaKit): void {
  const orderby = defineEnum<TermOrder>(
    kit,
    'ProductAttributesConnectionOrderbyEnum',
    "What an attribute's terms are ordered by.",
    {
      MENU_ORDER: ['menu_order', 'The place that the shop gave the term.'],
      NAME: ['name', 'The name.'],
      SLUG: ['slug', 'The slug.'],
      DESCRIPTION: ['description', 'The description.'],
      COUNT: ['count', 'The number of published products.'],
      TERM_GROUP: ['term_group', 'The group of synonyms.'],
      TERM_ID: ['term_id', 'The ID.'],
      TERM_ORDER: ['term_order', "The order of a product's terms. Elsewhere, the ID."],
    },
  );
  const terms = connection(kit, {
    name: 'GlobalProductAttributeToTermNode',
    node: 'TermNode',
    description: 'Its options, as terms. On a product, only those that the product has.',
    where: (t) => ({
      ...termWhereFields(kit, t),
      orderby: t.field({
        type: orderby,
        description: "What to order by. By default, what the attribute's settings say.",
      }),
    }),
    resolve: ({ name, productId, global }: AttributeNode, { paging, where }, scope) => {
      const filter = termFilterOf({ orderby: TERM_ORDERS[global?.orderBy ?? ''], ...where });
      return listTerms(scope, { ...filter, taxonomies: [name], postId: productId || undefined }, paging);
    },
  });
  kit.builder.objectField('GlobalProductAttribute', 'terms', terms);
  kit.builder.interfaceField(
    'ProductAttribute',
    'products',
    productConnection(kit, {
      name: 'ProductAttributeToProductUnion',
      node: 'ProductUnion',
      description: 'The products that have this attribute.',
      shelf: (attribute: AttributeNode) => productsWith(attribute),
    }),
  );
}
