import type { FieldMap } from '@pothos/core';
import type { Post } from '../../db/rows.js';
import { downloadsOf, type Download } from '../../shop/downloads.js';
import { loadSummary } from '../../shop/lookup/summary.js';
import { formatRange, roundAmount } from '../../shop/money.js';
import {
  inheritedText,
  inventoryOf,
  productMeta,
  shippingClassOf,
  type Inventory,
} from '../../shop/product-details.js';
import { kindOf } from '../../shop/product-kind.js';
import { integerIn, isYes } from '../../shop/stored-values.js';
import type { Context, SchemaKit } from '../builder.js';
import { NULLABLE_ITEMS } from '../relay/nulls.js';
import { backordersEnum, manageStockEnum, priceFormatEnum, stockStatusEnum } from './enums.js';
import { defineTrait, fromMeta, fromSummary } from './product-fields.js';

export function definePricing(kit: SchemaKit): void {
  defineTrait(kit, 'ProductWithPricing', 'A product that has a price, or a range of them.', (t) => {
    const price = (description: string, which: 'prices' | 'regularPrices' | 'salePrices'): FieldMap[string] =>
      t.string({
        description,
        args: { format: t.arg({ type: priceFormatEnum(kit), description: 'FORMATTED by default.' }) },
        resolve: async (product, { format }, scope) => {
          const amounts = (await loadSummary(scope, product.id))?.[which] ?? [];
          if (format !== 'raw') return formatRange(scope, amounts);
          const listed = kindOf(product) === 'variable' ? amounts.map((amount) => roundAmount(scope, amount)) : amounts;
          return listed.join(', ') || null;
        },
      });
    return {
      price: price('What it costs now.', 'prices'),
      regularPrice: price('What it costs outside a sale.', 'regularPrices'),
      salePrice: price('What it costs in its sale, which may not have started.', 'salePrices'),
    };
  });
}

const fromInventory =
  <Value>(read: (inventory: Inventory) => Value) =>
  async (product: Post, _args: unknown, scope: Context): Promise<Value> =>
    read(await inventoryOf(scope, product));

export function defineInventory(kit: SchemaKit): void {
  defineTrait(kit, 'InventoriedProduct', 'A product that the shop keeps in stock.', (t) => ({
    stockStatus: t.field({
      type: stockStatusEnum(kit),
      description: 'Whether it can be had.',
      resolve: fromSummary((summary) => summary.stockStatus),
    }),
    manageStock: t.field({
      type: manageStockEnum(kit),
      description: 'Whether its stock is counted.',
      resolve: fromInventory(({ managed }) => managed),
    }),
    stockQuantity: t.int({
      description: 'How many are in stock. Null if that is none, or is not counted.',
      resolve: fromInventory(({ quantity }) => quantity || null),
    }),
    lowStockAmount: t.int({
      description: 'The quantity at which its stock counts as low.',
      resolve: fromInventory(({ lowStockAmount }) => lowStockAmount),
    }),
    backorders: t.field({
      type: backordersEnum(kit),
      description: 'What happens to an order when none is in stock.',
      resolve: fromInventory(({ backorders }) => backorders),
    }),
    backordersAllowed: t.boolean({
      description: 'Whether it can be ordered when none is in stock.',
      resolve: fromInventory(({ backorders }) => backorders !== 'no'),
    }),
    soldIndividually: t.boolean({
      description: 'Whether an order may hold only one.',
      resolve: fromInventory(({ soldIndividually }) => soldIndividually),
    }),
  }));
}

export function defineDimensions(kit: SchemaKit): void {
  defineTrait(kit, 'ProductWithDimensions', 'A product that may be shipped.', (t) => {
    const measure = (name: string): FieldMap[string] =>
      t.string({
        description: `Its ${name}, in the shop's unit. A variation without one has its product's.`,
        resolve: (product, _args, scope) => inheritedText(scope, product, `_${name}`),
      });
    return {
      ...Object.fromEntries(['weight', 'length', 'width', 'height'].map((name) => [name, measure(name)])),
      shippingClassId: t.int({
        description: 'The database ID of its shipping class.',
        resolve: async (product, _args, scope) => (await shippingClassOf(scope, product))?.id,
      }),
      shippingRequired: t.boolean({
        description: 'Whether it has to be shipped.',
        resolve: fromMeta((meta) => !isYes(meta, '_virtual')),
      }),
      shippingTaxable: t.boolean({
        description: 'Whether its shipping is taxed.',
        resolve: async (product, _args, scope) =>
          !isYes(await productMeta(scope, product), '_virtual') &&
          (await inheritedText(scope, product, '_tax_status')) !== 'none',
      }),
    };
  });
}

export function defineDownloads(kit: SchemaKit): void {
  const download = kit.builder.objectRef<Download>('ProductDownload').implement({
    description: 'A file that a customer gets with a product.',
    fields: (t) => ({
      downloadId: t.exposeString('id', { nullable: false, description: 'Its ID within the product.' }),
      name: t.exposeString('name', { description: 'The name that customers see.' }),
      file: t.exposeString('file', { description: 'Its address.' }),
      filePathType: t.exposeString('pathType', {
        description: 'What `file` is: "absolute", "relative" or "shortcode".',
      }),
      fileExt: t.exposeString('extension', { description: 'Its extension.' }),
      fileType: t.exposeString('mimeType', { description: 'The MIME type that its extension stands for.' }),
    }),
  });
  defineTrait(kit, 'DownloadableProduct', 'A product that may come with files.', (t) => ({
    downloadable: t.boolean({
      description: 'Whether it comes with files.',
      resolve: fromMeta((meta) => isYes(meta, '_downloadable')),
    }),
    downloadLimit: t.int({
      description: 'How often a customer may download them. -1 for no limit.',
      resolve: fromMeta((meta) => integerIn(meta, '_download_limit') ?? -1),
    }),
    downloadExpiry: t.int({
      description: 'For how many days a customer may download them. -1 for no limit.',
      resolve: fromMeta((meta) => integerIn(meta, '_download_expiry') ?? -1),
    }),
    downloads: t.field({
      type: [download],
      nullable: NULLABLE_ITEMS,
      description: 'Its files, for a viewer who may edit it.',
      resolve: (product, _args, scope) => downloadsOf(scope, product),
    }),
  }));
}
