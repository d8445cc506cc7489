import { setImmediate } from 'node:timers/promises';
import type { Sql } from '../db/connect.js';
import { allDone } from './all-done.js';

const LANES = 5;
const BATCH_BYTES = 500_000;
/** What a row counts for beside its content. */
const ROW_BYTES = 1000;
const TURN_MILLISECONDS = 0.3;

/** A range of IDs, with both of its ends. */
export interface Batch {
  readonly first: number;
  readonly last: number;
}

/** Splits all IDs there can be into ranges, in each of which the table has about as much to read. */
export async function batchesOf(
  sql: Sql,
  table: 'posts' | 'comments' | 'terms' | 'users',
  bytes = BATCH_BYTES,
): Promise<Batch[]> {
  const content = table === 'posts' || table === 'comments' ? sql`octet_length(content)` : sql`0`;
  const starts = await sql<{ id: number }[]>`
    select min(id) as id
    from (select id, sum(${content} + ${ROW_BYTES}::int) over (order by id) / ${bytes}::int as batch from ${sql(table)}) weighed
    group by batch order by 1 offset 1`;
  const bounds = [Number.MIN_SAFE_INTEGER, ...starts.map(({ id }) => id)];
  return bounds.map((first, index) => ({ first, last: (bounds[index + 1] ?? 2 ** 53) - 1 }));
}

/** Has a few batches under way at once, so that PostgreSQL works on one while this process works on another. */
export async function inLanes<Item>(batches: readonly Item[], work: (batch: Item) => Promise<void>): Promise<void> {
  const waiting = batches.toReversed();
  async function runLane(): Promise<void> {
    for (let batch = waiting.pop(); batch; batch = waiting.pop()) await work(batch);
  }
  await allDone(Array.from({ length: LANES }, runLane));
}

/** As `map`, but every so often other requests get their turn, and the other lanes' statements are sent and read. */
export async function mapInTurns<Item, Result>(
  items: readonly Item[],
  work: (item: Item, index: number) => Result,
): Promise<Result[]> {
  const results: Result[] = [];
  let since = performance.now();
  for (const [index, item] of items.entries()) {
    results.push(work(item, index));
    if (performance.now() - since < TURN_MILLISECONDS) continue;
    await setImmediate();
    since = performance.now();
  }
  return results;
}
