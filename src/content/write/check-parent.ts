import { badInput } from '../../errors.js';
import type { Writer } from '../../store/write.js';

/** Refuses a parent that is the row itself or one of its descendants. */
export async function rejectCycle(
  { sql }: Writer,
  table: 'posts' | 'terms' | 'comments',
  id: number,
  parentId: number,
): Promise<void> {
  // Two moves that are each harmless can close a loop together, so moves take turns.
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:tree'), hashtext(${table}))`;
  const loop = await sql`
    with recursive line (id) as (
      select ${parentId}::bigint
      union select parent_id from ${sql(table)} join line using (id)
    )
    select from line where id = ${id}`;
  if (loop.length > 0)
    throw badInput(`${parentId} cannot be the parent of ${id}, which would become its own ancestor.`);
}
