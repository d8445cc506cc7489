import type { Post } from '../../db/rows.js';
import type { Site } from '../../site/site.js';
import type { Meta } from '../../store/meta.js';
import { kindOf } from '../product-kind.js';
import { decimalIn, hidesOutOfStock, idsIn, integerIn } from '../stored-values.js';
import type { LookupRow, Prices, StockStatus } from './summary.js';

export type ProductRow = Pick<Post, 'id' | 'type' | 'status' | 'parentId' | 'productType'>;

/** What a product takes from one of its variations or members. */
export type Part = Pick<LookupRow, 'id' | 'parentId' | 'published' | 'stockStatus' | keyof Prices>;

const listOf = (amount: string | undefined): string[] => (amount === undefined ? [] : [amount]);
const ascending = (amounts: string[]): string[] => amounts.sort((a, b) => Number(a) - Number(b));

/** `now` is in seconds since 1970. */
export function summarize(site: Site, product: ProductRow, meta: Meta, parts: readonly Part[], now: number): LookupRow {
  const kind = kindOf(product);
  const saleFrom = integerIn(meta, '_sale_price_dates_from') || null;
  const saleTo = integerIn(meta, '_sale_price_dates_to') || null;
  // A sale lasts through its last second.
  const turns = [saleFrom, saleTo && saleTo + 1].filter((time): time is number => time !== null && time > now);
  const published = parts.filter((part) => part.published);

  let prices: Prices;
  if (kind === 'variable') prices = variationPrices(site, published);
  else if (kind === 'grouped') prices = memberPrices(published);
  else prices = ownPrices(meta, { saleFrom, saleTo }, now);

  const stock = meta.text('_stock_status');
  const ratings = Object.values(meta.value('_wc_rating_count') ?? {}).map(Number);
  return {
    ...prices,
    id: product.id,
    parentId: kind === 'variation' ? product.parentId : 0,
    published: product.status === 'publish',
    sku: meta.text('_sku') ?? '',
    imageId: integerIn(meta, '_thumbnail_id') ?? 0,
    memberIds: kind === 'grouped' ? idsIn(meta, '_children') : [],
    minPrice: prices.prices[0] ?? '0',
    maxPrice: prices.prices.at(-1) ?? '0',
    saleFrom,
    saleTo,
    priceUntil: turns.length > 0 ? Math.min(...turns) : null,
    stockStatus: stock === 'outofstock' || stock === 'onbackorder' ? stock : 'instock',
    averageRating: Number(decimalIn(meta, '_wc_average_rating') ?? 0),
    ratingCount: ratings.reduce((sum, count) => sum + (Number.isSafeInteger(count) ? count : 0), 0),
    reviewCount: integerIn(meta, '_wc_review_count') ?? 0,
    totalSales: integerIn(meta, 'total_sales') ?? 0,
  };
}

function ownPrices(meta: Meta, { saleFrom, saleTo }: Pick<LookupRow, 'saleFrom' | 'saleTo'>, now: number): Prices {
  const regular = decimalIn(meta, '_regular_price');
  const sale = decimalIn(meta, '_sale_price');
  const onSale = Number(sale) < Number(regular) && (saleFrom ?? now) <= now && now <= (saleTo ?? now);
  // Plugins set `_price` in their own ways, so it stands unless a schedule may have overtaken it.
  const stored = saleFrom === null && saleTo === null ? decimalIn(meta, '_price') : undefined;
  const price = stored ?? (onSale ? sale : regular);
  return { prices: listOf(price), regularPrices: listOf(regular), salePrices: listOf(sale), onSale };
}

function variationPrices(site: Site, variations: readonly Part[]): Prices {
  const shown = variations.filter(
    ({ prices, stockStatus }) => prices.length > 0 && !(stockStatus === 'outofstock' && hidesOutOfStock(site)),
  );
  const reduced = shown.filter((variation) => variation.onSale);
  return {
    prices: ascending(shown.flatMap((variation) => variation.prices)),
    regularPrices: ascending(shown.flatMap((variation) => variation.regularPrices)),
    salePrices: ascending(reduced.flatMap((variation) => variation.salePrices)),
    onSale: reduced.length > 0,
  };
}

const memberPrices = (members: readonly Part[]): Prices => ({
  prices: ascending(members.flatMap((member) => member.prices.slice(0, 1))),
  regularPrices: [],
  salePrices: [],
  onSale: members.some((member) => member.onSale),
});

/** A variable product is as available as its most available variation. */
export function stockOfVariations(variations: readonly Part[]): StockStatus {
  const has = (status: StockStatus): boolean =>
    variations.some((part) => part.published && part.stockStatus === status);
  return has('instock') ? 'instock' : has('onbackorder') ? 'onbackorder' : 'outofstock';
}
