import type { InputFieldMap } from '@pothos/core';
import type { ProductQuery } from '../../shop/list-products.js';
import { seesShopData } from '../../shop/product-details.js';
import type { Scope } from '../../store/scope.js';
import { perSchema, type SchemaKit } from '../builder.js';
import { orderEnum, relationEnum } from '../content/enums.js';
import { postQueryOf } from '../content/post-filter.js';
import { postWhereFields } from '../content/post-where.js';
import type { InputBuilder } from '../relay/mutation.js';
import { OPTIONAL_ITEMS } from '../relay/nulls.js';
import * as enums from './enums.js';

export const list = (description: string): { required: typeof OPTIONAL_ITEMS; description: string } => ({
  required: OPTIONAL_ITEMS,
  description,
});

const inputsOf = perSchema((kit) => {
  const { builder } = kit;
  const termFields = (t: InputBuilder): InputFieldMap => ({
    terms: t.stringList(list('The slugs of terms.')),
    ids: t.intList(list('The database IDs of terms, in place of slugs.')),
  });
  const taxonomyFilter = builder.inputType('ProductTaxonomyFilterInput', {
    description: "A condition on a product's terms in one taxonomy.",
    fields: (t) => ({
      ...termFields(t),
      taxonomy: t.field({ type: enums.productTaxonomyEnum(kit), required: true, description: 'The taxonomy.' }),
      operator: t.field({ type: enums.taxonomyOperatorEnum(kit), description: 'IN by default.' }),
    }),
  });
  const attributeFilter = builder.inputType('ProductAttributeFilterInput', {
    description: "A condition on a product's options for one attribute.",
    fields: (t) => ({
      ...termFields(t),
      taxonomy: t.field({ type: enums.attributeEnum(kit), required: true, description: 'The attribute.' }),
      operator: t.field({ type: enums.attributeOperatorEnum(kit), description: 'IN by default.' }),
    }),
  });
  return {
    taxonomies: builder.inputType('ProductTaxonomyInput', {
      description: "Conditions on a product's terms.",
      fields: (t) => ({
        filters: t.field({ type: [taxonomyFilter], ...list('Conditions that `relation` combines.') }),
        relation: t.field({ type: relationEnum(kit), description: 'AND by default.' }),
        and: t.field({ type: [taxonomyFilter], ...list('Conditions that must all hold.') }),
        or: t.field({ type: [taxonomyFilter], ...list('Conditions of which one must hold.') }),
      }),
    }),
    attributes: builder.inputType('ProductAttributeQueryInput', {
      description: "Conditions on a product's attributes.",
      fields: (t) => ({
        queries: t.field({ type: [attributeFilter], ...list('The conditions.') }),
        relation: t.field({
          type: enums.attributeOperatorEnum(kit),
          description: 'How many must hold. AND by default.',
        }),
      }),
    }),
    orderby: builder.inputType('ProductsOrderbyInput', {
      description: 'One key to order products by.',
      fields: (t) => ({
        field: t.field({ type: enums.productOrderEnum(kit), required: true, description: 'What to order by.' }),
        order: t.field({ type: orderEnum(kit), description: 'DESC by default, but ASC for IN and NAME_IN.' }),
      }),
    }),
  };
});

const termFilterFields = (t: InputBuilder, name: string, noun: string): InputFieldMap => ({
  [name]: t.string({ description: `Only those with the ${noun} that has this slug.` }),
  [`${name}In`]: t.stringList(list(`Only those with a ${noun} that has one of these slugs.`)),
  [`${name}NotIn`]: t.stringList(list(`None with a ${noun} that has one of these slugs.`)),
  [`${name}Id`]: t.int({ description: `Only those with the ${noun} that has this database ID.` }),
  [`${name}IdIn`]: t.intList(list(`Only those with a ${noun} that has one of these database IDs.`)),
  [`${name}IdNotIn`]: t.intList(list(`None with a ${noun} that has one of these database IDs.`)),
});

/** The filters of posts, and WooGraphQL's over them. */
export function productWhereFields(
  kit: SchemaKit,
  t: InputBuilder,
  { withVariations }: { withVariations: boolean },
): InputFieldMap {
  const inputs = inputsOf(kit);
  const kind = withVariations ? enums.kindWithVariationsEnum(kit) : enums.kindEnum(kit);
  return {
    ...postWhereFields(kit, t),
    ...termFilterFields(t, 'category', 'category'),
    ...termFilterFields(t, 'tag', 'tag'),
    ...termFilterFields(t, 'productBrand', 'brand'),
    ...(withVariations && { includeVariations: t.boolean({ description: 'Lists variations beside products.' }) }),
    orderby: t.field({ type: [inputs.orderby], ...list('The order, by the first key and then by the next.') }),
    status: t.string({
      description:
        'Only those with this status, such as "publish". For a viewer who may edit products, drafts are listed by default.',
    }),
    include: t.intList(list('Only these database IDs.')),
    exclude: t.intList(list('None of these database IDs.')),
    slugIn: t.stringList(list('Only these slugs.')),
    parent: t.int({ description: 'Only those whose parent has this database ID.' }),
    parentIn: t.intList(list('Only those whose parent has one of these database IDs.')),
    parentNotIn: t.intList(list('None whose parent has one of these database IDs.')),
    type: t.field({ type: kind, description: 'Only this kind.' }),
    typeIn: t.field({ type: [kind], ...list('Only these kinds.') }),
    typeNotIn: t.field({ type: [kind], ...list('None of these kinds.') }),
    supportedTypesOnly: t.boolean({ description: 'None of a kind that a WordPress plugin added.' }),
    sku: t.string({ description: 'Only this SKU, or these with commas between them.' }),
    minPrice: t.float({ description: 'Only those that can be had for this price or more.' }),
    maxPrice: t.float({ description: 'Only those that can be had for this price or less.' }),
    onSale: t.boolean({ description: 'Only those that are, or are not, on sale now.' }),
    featured: t.boolean({ description: 'Only those that are, or are not, featured.' }),
    stockStatus: t.field({
      type: [enums.stockStatusEnum(kit)],
      ...list('Only those with one of these stock statuses.'),
    }),
    rating: t.intList(list('Only those whose average rating rounds to one of these.')),
    visibility: t.field({
      type: enums.visibilityEnum(kit),
      description: 'Only those that are meant to be listed there.',
    }),
    shippingClassId: t.int({ description: 'Only those in the shipping class that has this database ID.' }),
    attribute: t.string({ description: 'The taxonomy, such as "pa_color", that `attributeTerm` is of.' }),
    attributeTerm: t.string({
      description: 'Only those with the option that has this slug, or any of several with commas.',
    }),
    attributes: t.field({ type: inputs.attributes, description: 'Conditions on attributes.' }),
    taxonomyFilter: t.field({ type: inputs.taxonomies, description: 'Conditions on terms.' }),
  };
}

/** The shop's inputs have the names and values of the domain's filter. Those that it types its own way are not for posts. */
export function productQueryOf(scope: Scope, where: object): ProductQuery {
  const { parent, parentIn, parentNotIn, orderby, ...shared } = where as ProductQuery;
  const { category, categoryId, categoryIn, categoryNotIn, tag, tagId, tagIn, tagNotIn, ...forPosts } = shared;
  const status = seesShopData(scope) ? 'any' : 'publish';
  return { ...where, posts: postQueryOf(scope, { status, ...forPosts }, ['product']) };
}
