import { setImmediate } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Fragment, Sql } from '../db/connect.js';
import { allDone } from './all-done.js';

const LANES = 5;
const BATCH_BYTES = 700_000;
const SWOLLEN_BYTES = 5_000_000;
/** What a row counts for beside its text. */
const ROW_BYTES = 200;
const TURN_MILLISECONDS = 0.3;

/** A range of IDs, with both of its ends. */
export interface Batch {
  readonly first: number;
  readonly last: number;
  readonly bytes: number;
}

/**
 * Splits all IDs there can be into ranges with about as much to read in each. `sizes` selects an ID and a number of bytes
 * for each row that will be read, and may give an ID many times.
 */
export async function batchesOf(sql: Sql, sizes: Fragment, batchBytes = BATCH_BYTES): Promise<Batch[]> {
  const starts = await sql<{ id: number; bytes: number }[]>`
    select min(id) as id, sum(bytes)::bigint as bytes
    from (
      select id, bytes, div(sum(bytes) over (order by id), ${batchBytes}::int) as batch
      from (select id, sum(coalesce(bytes, 0) + ${ROW_BYTES}::int) from (${sizes}) sizes (id, bytes) group by id) weighed (id, bytes)
    ) placed
    group by batch order by 1`;
  return (starts.length > 0 ? starts : [{ id: 0, bytes: 0 }]).map(({ id, bytes }, index) => ({
    first: index === 0 ? Number.MIN_SAFE_INTEGER : id,
    last: (starts[index + 1]?.id ?? 2 ** 53) - 1,
    bytes,
  }));
}

/** As `inLanes`, but the batches that one large thing has swollen take turns, so that only one of them is in memory. */
export function inBoundedLanes(batches: readonly Batch[], work: (batch: Batch) => Promise<void>): Promise<void> {
  const alone = pLimit(1);
  return inLanes(batches, (batch) => (batch.bytes > SWOLLEN_BYTES ? alone(work, batch) : work(batch)));
}

/** Has a few batches under way at once, so that PostgreSQL works on one while this process works on another. */
export async function inLanes<Part>(batches: readonly Part[], work: (batch: Part) => Promise<void>): Promise<void> {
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
