import type { FieldMap } from '@pothos/core';
import { decodeHTMLStrict } from 'entities';
import type { MetaRow } from '../../db/rows.js';
import { descriptionOf, shortDescriptionOf } from '../../shop/descriptions.js';
import {
  customMetaOf,
  imageOf,
  isPurchasable,
  mainProductOf,
  seesShopData,
  skuOf,
  inheritedText,
} from '../../shop/product-details.js';
import { flagsOf, visibilityIn } from '../../shop/product-flags.js';
import { kindOf } from '../../shop/product-kind.js';
import { integerIn, isYes } from '../../shop/stored-values.js';
import type { SchemaKit } from '../builder.js';
import { formatEnum } from '../content/enums.js';
import { NULLABLE_ITEMS, OPTIONAL_ITEMS } from '../relay/nulls.js';
import { kindEnum, visibilityEnum } from './enums.js';
import { defineTrait, fromMeta, fromSummary, withOffset, type ProductBuilder } from './product-fields.js';

function textFields(kit: SchemaKit, t: ProductBuilder): FieldMap {
  const text = (description: string, read: typeof descriptionOf): FieldMap[string] =>
    t.string({
      description,
      args: {
        format: t.arg({ type: formatEnum(kit), description: 'RENDERED by default. Here, anyone may have RAW.' }),
      },
      resolve: async (product, { format }, scope) => (await read(scope, product, format ?? 'rendered')) || null,
    });
  return {
    name: t.string({
      description: 'Its name, as plain text.',
      resolve: ({ title }) => (title.includes('&') ? decodeHTMLStrict(title) : title) || null,
    }),
    slug: t.string({ description: 'Its name in addresses, percent-encoded.', resolve: ({ slug }) => slug || null }),
    description: text('Its full description, as HTML.', descriptionOf),
    shortDescription: text('Its short description, as HTML.', shortDescriptionOf),
    purchaseNote: t.string({
      description: 'What a customer is told after buying it.',
      resolve: (product, _args, scope) => inheritedText(scope, product, '_purchase_note'),
    }),
  };
}

function saleFields(t: ProductBuilder): FieldMap {
  const time = (description: string, key: string): FieldMap[string] =>
    t.string({
      description,
      resolve: fromMeta((meta, { site }) => {
        const seconds = integerIn(meta, key);
        return seconds ? withOffset(site, new Date(seconds * 1000)) : null;
      }),
    });
  return {
    onSale: t.boolean({
      description: 'Whether it, or any of its variations or products, is on sale now.',
      resolve: fromSummary((summary) => summary.onSale),
    }),
    dateOnSaleFrom: time('When its sale starts.', '_sale_price_dates_from'),
    dateOnSaleTo: time('When its sale ends.', '_sale_price_dates_to'),
    purchasable: t.boolean({
      description: 'Whether it is on offer here at a price, whatever its stock.',
      resolve: (product, _args, scope) => isPurchasable(scope, product),
    }),
    totalSales: t.int({
      description: 'How many have been sold, for a viewer who may edit products.',
      resolve: fromMeta((meta, scope) => (seesShopData(scope) ? (integerIn(meta, 'total_sales') ?? 0) : null)),
    }),
  };
}

function metaField({ builder }: SchemaKit): (t: ProductBuilder) => FieldMap[string] {
  const type = builder.objectRef<MetaRow>('MetaData').implement({
    description: 'One custom field of a product.',
    fields: (t) => ({
      id: t.exposeID('id', { description: 'The ID of its row.' }),
      key: t.exposeString('key', { nullable: false, description: 'Its name.' }),
      value: t.exposeString('value', { description: 'Its value, as it is stored.' }),
    }),
  });
  return (t) =>
    t.field({
      type: [type],
      nullable: NULLABLE_ITEMS,
      description: "Its custom fields: those in the config's publicMetaKeys, and all for a viewer who may edit it.",
      args: {
        key: t.arg.string({ description: 'Only this key.' }),
        keysIn: t.arg.stringList({ required: OPTIONAL_ITEMS, description: 'Only these keys.' }),
        multiple: t.arg.boolean({ description: 'Every value of each key, and not only the first.' }),
      },
      resolve: async (product, { key, keysIn, multiple }, scope) => {
        const wanted = key ? [key] : keysIn;
        const rows = (await customMetaOf(scope, product)).filter((row) => !wanted?.length || wanted.includes(row.key));
        const seen = new Set<string>();
        return multiple ? rows : rows.filter((row) => !seen.has(row.key) && seen.add(row.key));
      },
    });
}

export function defineProductUnion(kit: SchemaKit): void {
  const metaData = metaField(kit);
  defineTrait(kit, 'ProductUnion', 'A product of any kind, or a variation.', (t) => ({
    ...textFields(kit, t),
    ...saleFields(t),
    metaData: metaData(t),
    type: t.field({ type: kindEnum(kit), description: 'Its kind.', resolve: kindOf }),
    menuOrder: t.exposeInt('menuOrder', { description: 'Its place in lists, lowest first.' }),
    sku: t.string({
      description: "Its stock-keeping code. A variation without one has its product's.",
      resolve: (product, _args, scope) => skuOf(scope, product),
    }),
    image: t.field({
      type: 'MediaItem',
      description: "Its main image. A variation without one has its product's.",
      resolve: (product, _args, scope) => imageOf(scope, product),
    }),
    virtual: t.boolean({
      description: 'Whether there is nothing to ship.',
      resolve: fromMeta((meta) => isYes(meta, '_virtual')),
    }),
    featured: t.boolean({
      description: 'Whether the shop features it.',
      resolve: async (product, _args, scope) => (await flagsOf(scope, product.id)).has('featured'),
    }),
    catalogVisibility: t.field({
      type: visibilityEnum(kit),
      description: 'Where it is meant to be listed, for a viewer who may edit products.',
      resolve: async (product, _args, scope) =>
        seesShopData(scope) ? visibilityIn(await flagsOf(scope, (await mainProductOf(scope, product)).id)) : null,
    }),
    reviewsAllowed: t.boolean({
      description: 'Whether it takes reviews.',
      resolve: (product) => product.commentStatus === 'open',
    }),
    reviewCount: t.int({
      description: 'How many approved reviews it has.',
      resolve: fromSummary((summary) => summary.reviewCount),
    }),
    averageRating: t.float({
      description: 'The mean of its ratings from 1 to 5, or 0 if it has none.',
      resolve: fromSummary((summary) => summary.averageRating),
    }),
  }));
}
