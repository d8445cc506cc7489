import type { Fragment, Sql } from '../db/connect.js';
import { allDone } from './all-done.js';

const LANES = 3;

/**
 * Goes through a whole table in batches, each given as a condition on `id`. A few are under way at once, so that
 * PostgreSQL works on one while this process works on another.
 */
export async function inLanes(
  sql: Sql,
  { table, batch }: { table: string; batch: number },
  work: (isInBatch: Fragment) => Promise<void>,
): Promise<void> {
  const ranges = await sql<{ first: number; last: number }[]>`
    select min(id) as first, max(id) as last
    from (select id, row_number() over (order by id) / ${batch}::int as batch from ${sql(table)}) numbered
    group by batch order by 1 desc`;

  async function runLane(): Promise<void> {
    for (let range = ranges.pop(); range; range = ranges.pop())
      await work(sql`id between ${range.first} and ${range.last}`);
  }
  await allDone(Array.from({ length: LANES }, runLane));
}
