import type { InputFieldMap } from '@pothos/core';
import { perSchema, type SchemaKit } from '../builder.js';
import { postStatusEnum } from '../content/enums.js';
import type { InputBuilder } from '../relay/mutation.js';

import { backordersEnum, kindEnum, stockStatusEnum, visibilityEnum } from './enums.js';
import { list } from './product-where.js';

const inputsOf = perSchema(({ builder }) => ({
  image: builder.inputType('ProductImageInput', {
    description: 'An image that is in the media library.',
    fields: (t) => ({
      id: t.int({ description: 'Its database ID.' }),
      src: t.string({ description: 'Its address, in place of the ID. Nothing is downloaded.' }),
      name: t.string({ description: 'A new title for the image.' }),
      altText: t.string({ description: 'A new alternative text for the image.' }),
    }),
  }),
  attribute: builder.inputType('ProductAttributesInput', {
    description: 'An attribute of a product.',
    fields: (t) => ({
      id: t.int({ description: "The ID of one of the shop's attributes." }),
      name: t.string({
        required: true,
        description: 'A taxonomy such as "pa_color", or the label of a local attribute.',
      }),
      options: t.stringList(
        list('Its values. For a global attribute, names or slugs of terms, which are made if new.'),
      ),
      position: t.int({ description: 'Its place. By default, its place in the list.' }),
      visible: t.boolean({ description: "Whether to show it on the product's page." }),
      variation: t.boolean({ description: 'Whether variations differ in it.' }),
    }),
  }),
  choice: builder.inputType('ProductAttributeInput', {
    description: 'One option of one attribute.',
    fields: (t) => ({
      id: t.int({ description: "The ID of one of the shop's attributes." }),
      attributeName: t.string({ required: true, description: "The attribute's name or label." }),
      attributeValue: t.string({ description: "The option's slug or name. Empty for any." }),
    }),
  }),
  dimensions: builder.inputType('ProductDimensionsInput', {
    description: "A size, in the shop's unit. The empty text removes a measure.",
    fields: (t) => ({
      length: t.string({ description: 'The length.' }),
      width: t.string({ description: 'The width.' }),
      height: t.string({ description: 'The height.' }),
    }),
  }),
  download: builder.inputType('ProductDownloadInput', {
    description: 'A file that comes with a product.',
    fields: (t) => ({
      id: t.int({ description: 'Not needed: a file is known by its address.' }),
      name: t.string({ required: true, description: 'The name that customers see.' }),
      file: t.string({ required: true, description: 'Its address.' }),
    }),
  }),
  meta: builder.inputType('MetaDataInput', {
    description: 'A custom field.',
    fields: (t) => ({
      id: t.string({ description: 'Not needed: a field is known by its key.' }),
      key: t.string({ required: true, description: 'Its name.' }),
      value: t.string({ required: true, description: 'Its value.' }),
    }),
  }),
}));

function offerFields(kit: SchemaKit, t: InputBuilder): InputFieldMap {
  const inputs = inputsOf(kit);
  return {
    description: t.string({ description: 'Its full description.' }),
    menuOrder: t.int({ description: 'Its place in lists, lowest first.' }),
    sku: t.string({ description: 'A stock-keeping code that no other product has.' }),
    regularPrice: t.float({ description: 'Its price outside a sale. Null removes it.' }),
    salePrice: t.float({ description: 'A lower price. Null ends the sale.' }),
    dateOnSaleFrom: t.string({
      description: "When the sale starts, in the site's time unless it has an offset. Null for at once.",
    }),
    dateOnSaleTo: t.string({ description: 'When the sale ends. A day without a time is included. Null for never.' }),
    stockQuantity: t.int({ description: 'How many are in stock. It needs `manageStock`.' }),
    stockStatus: t.field({
      type: stockStatusEnum(kit),
      description: 'Whether it can be had. A counted stock decides this itself.',
    }),
    backorders: t.field({ type: backordersEnum(kit), description: 'What happens when a counted stock runs out.' }),
    virtual: t.boolean({ description: 'Whether there is nothing to ship.' }),
    downloadable: t.boolean({ description: 'Whether it comes with files.' }),
    downloads: t.field({ type: [inputs.download], ...list('All of its files.') }),
    downloadLimit: t.int({ description: 'How often a customer may download them. -1 for no limit.' }),
    downloadExpiry: t.int({ description: 'For how many days. -1 for no limit.' }),
    weight: t.string({ description: "Its weight, in the shop's unit." }),
    dimensions: t.field({ type: inputs.dimensions, description: 'Its size.' }),
    shippingClass: t.string({ description: 'The slug of its shipping class. Empty for none.' }),
    metaData: t.field({ type: [inputs.meta], ...list('Custom fields to set.') }),
  };
}

export function productFields(kit: SchemaKit, t: InputBuilder): InputFieldMap {
  const inputs = inputsOf(kit);
  return {
    ...offerFields(kit, t),
    slug: t.string({ description: 'Its name in addresses.' }),
    type: t.field({ type: kindEnum(kit), description: 'Its kind. A new product is SIMPLE by default.' }),
    status: t.field({ type: postStatusEnum(kit), description: 'Its status. A new product is published by default.' }),
    shortDescription: t.string({ description: 'Its short description.' }),
    parentId: t.int({ description: 'The database ID of its parent. 0 for none.' }),
    featured: t.boolean({ description: 'Whether the shop features it.' }),
    catalogVisibility: t.field({ type: visibilityEnum(kit), description: 'Where it is meant to be listed.' }),
    manageStock: t.boolean({ description: 'Whether to count its stock.' }),
    reviewsAllowed: t.boolean({ description: 'Whether it takes reviews.' }),
    soldIndividually: t.boolean({ description: 'Whether an order may hold only one.' }),
    purchaseNote: t.string({ description: 'What a customer is told after buying it.' }),
    externalUrl: t.string({ description: 'Where an external product is sold.' }),
    buttonText: t.string({ description: 'The label of the link there.' }),
    categories: t.intList(list('The database IDs of all of its categories.')),
    tags: t.intList(list('The database IDs of all of its tags.')),
    upsellIds: t.intList(list('The database IDs of products to suggest instead.')),
    crossSellIds: t.intList(list('The database IDs of products to suggest as well.')),
    groupedProducts: t.intList(list("The database IDs of a grouped product's products.")),
    images: t.field({ type: [inputs.image], ...list('Its main image, and then its gallery.') }),
    attributes: t.field({ type: [inputs.attribute], ...list('All of its attributes.') }),
    defaultAttributes: t.field({ type: [inputs.choice], ...list('The options that are chosen at first.') }),
  };
}

export function variationFields(kit: SchemaKit, t: InputBuilder): InputFieldMap {
  const inputs = inputsOf(kit);
  return {
    ...offerFields(kit, t),
    visible: t.boolean({ description: 'Whether customers see it. A new variation is visible by default.' }),
    manageStock: t.string({
      description: '"true" to count its own stock. "false" or "parent" to share its product\'s count, if it has one.',
    }),
    taxClass: t.string({ description: 'The slug of its tax class, which is stored for export.' }),
    image: t.field({ type: inputs.image, description: 'Its image. Null removes it.' }),
    attributes: t.field({ type: [inputs.choice], ...list('Its option for each attribute. One left out means any.') }),
  };
}
