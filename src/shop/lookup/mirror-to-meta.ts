import { encodeStored } from '../../formats/php.js';
import { addMeta, loadMeta, setMeta } from '../../store/meta.js';
import type { Writer } from '../../store/write.js';
import { kindOf } from '../product-kind.js';
import { setFlags } from '../product-flags.js';
import { isYes } from '../stored-values.js';
import type { Summarized } from './store-rows.js';
import { stockOfVariations } from './summarize.js';

// WooCommerce keeps what it derives in meta and terms. WP_Query arguments and exports read those, so they stay true too.
// Each function writes only what differs: a write has the product derived again, and that must come to an end.

export async function mirrorPricesAndStock(tx: Writer, { product, meta, parts, row }: Summarized): Promise<void> {
  const kind = kindOf(product);
  const amounts = [...new Set(kind === 'grouped' && row.prices.length > 0 ? [row.minPrice, row.maxPrice] : row.prices)];
  if (amounts.join() !== meta.all('_price').join()) {
    await setMeta(tx, 'post', product.id, { _price: amounts[0] ?? null });
    for (const amount of amounts.slice(1)) await addMeta(tx, 'post', product.id, '_price', amount);
  }
  const stockStatus = kind === 'variable' && !isYes(meta, '_manage_stock') ? stockOfVariations(parts) : row.stockStatus;
  if (stockStatus !== row.stockStatus) await setMeta(tx, 'post', product.id, { _stock_status: stockStatus });

  const stars = kind === 'variation' ? [] : [1, 2, 3, 4, 5];
  await setFlags(tx, product.id, {
    outofstock: stockStatus === 'outofstock',
    ...Object.fromEntries(stars.map((count) => [`rated-${count}`, Math.round(row.averageRating) === count])),
  });
}

/** Counts a product's approved reviews and their ratings. */
export async function mirrorRatings(tx: Writer, productId: number): Promise<void> {
  const reviews = await tx.sql<{ isReview: boolean; rating: string | null }[]>`
    select c.parent_id = 0 and c.type in ('review', 'comment', '') as is_review,
      (select value from comment_meta where owner_id = c.id and key = 'rating' order by id limit 1) as rating
    from comments c where c.post_id = ${productId} and c.approved = '1'`;
  const ratings = reviews
    .map(({ rating }) => Number(rating))
    .filter((stars) => Number.isInteger(stars) && stars > 0 && stars <= 5);
  const counts = new Map<number, number>();
  for (const stars of ratings) counts.set(stars, (counts.get(stars) ?? 0) + 1);
  const total = ratings.reduce((sum, stars) => sum + stars, 0);

  const wanted = {
    _wc_review_count: String(reviews.filter(({ isReview }) => isReview).length),
    _wc_average_rating: total === 0 ? '0' : (Math.round((total * 100) / ratings.length) / 100).toFixed(2),
    _wc_rating_count: encodeStored(Object.fromEntries(counts)),
  };
  const meta = await loadMeta(tx, 'post', productId);
  if (Object.entries(wanted).some(([key, value]) => meta.text(key) !== value))
    await setMeta(tx, 'post', productId, wanted);
}
