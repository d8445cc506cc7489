import { enqueue, type Job } from '../store/jobs.js';
import { setMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { write } from '../store/write.js';

const BATCH = 200;
const LAST_SECOND = Date.UTC(9999, 0) / 1000;
const ENDED = { _sale_price: null, _sale_price_dates_from: null, _sale_price_dates_to: null, _price: null };

/** Starts and ends the sales whose time has come. As in WooCommerce, an ended sale's price and dates are removed. */
const scheduledSales: Job<object> = {
  name: 'scheduled_sales',
  atStart: true,
  async run(scope) {
    while ((await turnSales(scope)) === BATCH);
    await scheduleSales(scope);
  },
};

export const shopJobs: readonly Job[] = [scheduledSales];

function turnSales(scope: Scope): Promise<number> {
  return write(scope, async (tx) => {
    const now = Math.floor(Date.now() / 1000);
    const due = await tx.sql<{ id: number }[]>`
      select id from posts where id in (select id from product_lookup where price_until <= ${now} limit ${BATCH})
      order by id for no key update`;
    // Read under the lock: someone may have just extended the sale.
    const rows = await tx.sql<{ id: number; saleTo: number | null }[]>`
      select id, sale_to from product_lookup where id = any(${due.map(({ id }) => id)}::bigint[])`;
    // Without a stored price, the product is derived anew from its regular price and its sale.
    for (const { id, saleTo } of rows) await setMeta(tx, 'post', id, (saleTo ?? now) < now ? ENDED : { _price: null });
    return due.length;
  });
}

/** Has the job run when the next sale starts or ends. The time is in its key, so no writer can displace an earlier run. */
export async function scheduleSales(scope: Scope): Promise<void> {
  const [next] = await scope.sql<{ at: number | null }[]>`select min(price_until) as at from product_lookup`;
  if (!next?.at || next.at > LAST_SECOND) return;
  await enqueue(scope, scheduledSales, {}, { runAt: new Date(next.at * 1000), key: `scheduled_sales:${next.at}` });
}
