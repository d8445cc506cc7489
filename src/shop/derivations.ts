import type { Change } from '../db/changes.js';
import { chunksOf } from '../store/chunks.js';
import { changedIds, changedPostIds, type Derivation } from '../store/derivation.js';
import { inLanes } from '../store/in-lanes.js';
import type { Writer } from '../store/write.js';
import { scheduleSales } from './jobs.js';
import { mirrorPricesAndStock, mirrorRatings } from './lookup/mirror-to-meta.js';
import { storeRows, typeProducts, type Summarized } from './lookup/store-rows.js';
import { kindOf, type ProductKind } from './product-kind.js';
import { HIDE_OUT_OF_STOCK } from './stored-values.js';

const BATCH = 250;

/** Each stage takes its prices from the ones before. */
const STAGES: ProductKind[][] = [['variation'], ['simple', 'external', 'variable'], ['grouped']];

const productLookup: Derivation = {
  async refresh(tx, changes) {
    if (changes.some((change) => change.kind === 'option' && change.id === HIDE_OUT_OF_STOCK)) await rebuild(tx);
    const ids = await affectedProducts(tx, changes);
    if (ids.length === 0) return;
    // Two writers of sibling variations take turns at their product, so that the second sees the work of the first.
    await tx.sql`select from posts where id = any(${ids}::bigint[]) order by id for no key update`;
    tx.loaders.clear();
    const products = await typeProducts(tx, ids);
    const gone = ids.filter((id) => !products.some((product) => product.id === id));
    if (gone.length > 0) await tx.sql`delete from product_lookup where id = any(${gone}::bigint[])`;

    if (changes.some(({ kind }) => kind === 'comment')) {
      for (const { id, type } of products) if (type === 'product') await mirrorRatings(tx, id);
    }
    const stored: Summarized[] = [];
    for (const kinds of STAGES)
      stored.push(
        ...(await storeRows(
          tx,
          products.filter((row) => kinds.includes(kindOf(row))),
        )),
      );
    for (const summarized of stored) await mirrorPricesAndStock(tx, summarized);
    if (stored.some(({ row }) => row.priceUntil !== null)) await scheduleSales(tx);
  },
  rebuild,
};

export const shopDerivations: readonly Derivation[] = [productLookup];

/** The changed and the reviewed products, the products of changed variations, and the groups that hold any of them. */
async function affectedProducts({ sql }: Writer, changes: readonly Change[]): Promise<number[]> {
  const postIds = changedPostIds(changes, ['product', 'product_variation']);
  const commentIds = changedIds(changes, 'comment');
  if (postIds.length + commentIds.length === 0) return [];
  const rows = await sql<{ id: number }[]>`
    with changed as (
      select id, case type when 'product' then 0 else parent_id end as parent_id from posts
      where type in ('product', 'product_variation')
        and id = any(${postIds}::bigint[] || array(select post_id from comments where id = any(${commentIds}::bigint[])))
      union select id, parent_id from product_lookup where id = any(${postIds}::bigint[])
    ), direct as (select id from changed union select parent_id from changed where parent_id <> 0)
    select id from direct
    union select id from product_lookup where member_ids <> '{}' and member_ids && array(select id from direct)`;
  return rows.map(({ id }) => id);
}

async function rebuild(tx: Writer): Promise<void> {
  await tx.sql`delete from product_lookup`;
  const groups: number[] = [];
  for (const type of ['product_variation', 'product']) {
    const all = await tx.sql<{ id: number }[]>`select id from posts where type = ${type} order by id`;
    const ids = all.map(({ id }) => id);
    await inLanes(chunksOf(ids, BATCH), async (batch) => {
      const products = await typeProducts(tx, batch);
      groups.push(...products.filter((product) => kindOf(product) === 'grouped').map(({ id }) => id));
      await storeRows(
        tx,
        products.filter((product) => kindOf(product) !== 'grouped'),
      );
      tx.loaders.clear();
    });
  }
  for (const ids of chunksOf(groups, BATCH)) {
    await storeRows(tx, await typeProducts(tx, ids));
    tx.loaders.clear();
  }
  await scheduleSales(tx);
}
