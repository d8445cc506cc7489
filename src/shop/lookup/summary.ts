import { idList } from '../../db/connect.js';
import { oneEach } from '../../store/loader.js';
import { defineSharedLoader } from '../../store/shared-loader.js';

export type StockStatus = 'instock' | 'outofstock' | 'onbackorder';

/** Amounts as they are stored, lowest first. Only a variable or grouped product has several. */
export interface Prices {
  readonly prices: readonly string[];
  readonly regularPrices: readonly string[];
  readonly salePrices: readonly string[];
  readonly onSale: boolean;
}

/** What a list shows of a product or variation. */
export interface Summary extends Prices {
  readonly id: number;
  readonly sku: string;
  readonly imageId: number;
  readonly stockStatus: StockStatus;
  readonly averageRating: number;
  readonly reviewCount: number;
}

/** A whole row of `product_lookup`. */
export interface LookupRow extends Summary {
  readonly parentId: number;
  readonly published: boolean;
  readonly memberIds: readonly number[];
  readonly minPrice: string;
  readonly maxPrice: string;
  readonly saleFrom: number | null;
  readonly saleTo: number | null;
  readonly priceUntil: number | null;
  readonly ratingCount: number;
  readonly totalSales: number;
}

/** Batched. It does not ask who is looking. */
export const loadSummary = defineSharedLoader(async ({ sql }, ids: readonly number[]) => {
  const rows = await sql<Summary[]>`
    select id, sku, image_id, prices, regular_prices, sale_prices, on_sale, stock_status, review_count,
      average_rating::float8
    from product_lookup where id = any(${idList(sql, ids)})`;
  return oneEach<number, Summary>(ids, rows, (row) => row.id);
});
