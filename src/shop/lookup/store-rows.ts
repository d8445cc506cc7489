import postgres from 'postgres';
import { loadMeta, type Meta } from '../../store/meta.js';
import type { Writer } from '../../store/write.js';
import { kindOf } from '../product-kind.js';
import { idsIn } from '../stored-values.js';
import { summarize, type Part, type ProductRow } from './summarize.js';
import type { LookupRow } from './summary.js';

export interface Summarized {
  readonly product: ProductRow;
  readonly meta: Meta;
  readonly parts: readonly Part[];
  readonly row: LookupRow;
}

/** Copies each product's type from its term to its own row, and returns the rows. */
export async function typeProducts({ sql }: Writer, ids: readonly number[]): Promise<ProductRow[]> {
  return sql<ProductRow[]>`
    with typed as (
      select p.id, p.type, p.status, p.parent_id, coalesce((
        select min(t.slug) from post_terms link join terms t on t.id = link.term_id
        where link.post_id = p.id and t.taxonomy = 'product_type' and p.type = 'product'), '') as product_type
      from posts p where p.id = any(${ids}::bigint[]) and p.type in ('product', 'product_variation')
    ), updated as (
      update posts set product_type = typed.product_type from typed
      where posts.id = typed.id and posts.product_type <> typed.product_type
    )
    select * from typed order by id`;
}

/** Makes these products' rows anew. The rows of their variations and members must already be true. */
export async function storeRows(tx: Writer, products: readonly ProductRow[]): Promise<Summarized[]> {
  if (products.length === 0) return [];
  const { sql } = tx;
  const loaded = await Promise.all(
    products.map(async (product) => ({ product, meta: await loadMeta(tx, 'post', product.id) })),
  );
  const variableIds = products.filter((product) => kindOf(product) === 'variable').map(({ id }) => id);
  const memberIds = loaded.flatMap(({ product, meta }) =>
    kindOf(product) === 'grouped' ? idsIn(meta, '_children') : [],
  );
  const known = await loadParts(tx, variableIds, memberIds);

  const now = Math.floor(Date.now() / 1000);
  const summarized = loaded.map(({ product, meta }): Summarized => {
    const members = kindOf(product) === 'grouped' ? new Set(idsIn(meta, '_children')) : undefined;
    const isPart = (part: Part): boolean => (members ? members.has(part.id) : part.parentId === product.id);
    const parts = known.filter(isPart);
    return { product, meta, parts, row: summarize(tx.site, product, meta, parts, now) };
  });

  const rows = summarized.map(({ row }) =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [postgres.fromCamel(name), value])),
  );
  await sql`delete from product_lookup where id = any(${products.map(({ id }) => id)}::bigint[])`;
  await sql`
    insert into product_lookup
    select * from jsonb_populate_recordset(null::product_lookup, ${JSON.stringify(rows)}::text::jsonb)`;
  return summarized;
}

/** Groups within groups count for nothing, so that none depends on itself. */
async function loadParts({ sql }: Writer, parentIds: readonly number[], ids: readonly number[]): Promise<Part[]> {
  if (parentIds.length + ids.length === 0) return [];
  return sql<Part[]>`
    select id, parent_id, published, stock_status, prices, regular_prices, sale_prices, on_sale from product_lookup
    where parent_id <> 0 and parent_id = any(${parentIds}::bigint[]) or id = any(${ids}::bigint[]) and member_ids = '{}'`;
}
