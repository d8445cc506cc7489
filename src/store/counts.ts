import type { RowChange } from '../db/changes.js';
import type { Fragment } from '../db/connect.js';
import type { Post } from '../db/rows.js';
import type { Site } from '../site/site.js';
import { changedIds, type Derivation } from './derivation.js';
import type { Writer } from './write.js';

/** Each term's published posts, and each post's approved comments. */
export const counts: Derivation = {
  async refresh(tx, changes) {
    const { sql } = tx;
    // Locking first makes a count a new statement, which sees what a concurrent writer has just committed.
    const terms = changes.flatMap((change) => (change.kind === 'term' && change.countBy !== 0 ? [change] : []));
    if (terms.length > 0) {
      await sql`select from terms where id = any(${terms.map(({ id }) => id)}::bigint[]) order by id for no key update`;
      await adjustCounts(
        tx,
        terms.filter(({ countBy }) => countBy !== undefined),
      );
      const unknown = terms.filter(({ countBy }) => countBy === undefined).map(({ id }) => id);
      if (unknown.length > 0) await countPosts(tx, sql`t.id = any(${unknown}::bigint[])`);
    }
    if (changes.some((change) => change.kind === 'comment')) {
      const postIds = changedIds(changes, 'post');
      await sql`select from posts where id = any(${postIds}::bigint[]) order by id for no key update`;
      await countComments(tx, sql`p.id = any(${postIds}::bigint[])`);
    }
  },
  async rebuild(tx) {
    await countPosts(tx, tx.sql`true`);
    await countComments(tx, tx.sql`p.comment_count <> 0 or p.id in (select post_id from comments)`);
  },
};

/** Whether a post adds to the counts of its terms in a taxonomy. `countPosts` has the same rule in SQL. */
export function isCounted(site: Site, { type, status }: Pick<Post, 'type' | 'status'>, taxonomy: string): boolean {
  const isLive = status === 'publish' || (status === 'inherit' && type === 'attachment');
  return isLive && (site.taxonomies.get(taxonomy)?.postTypes.includes(type) ?? true);
}

/** Counting a large category anew would cost more than all the rest of a save. */
async function adjustCounts({ sql }: Writer, terms: readonly RowChange[]): Promise<void> {
  if (terms.length === 0) return;
  await sql`
    update terms set count = greatest(count + change.amount, 0)
    from unnest(${terms.map(({ id }) => id)}::bigint[], ${terms.map(({ countBy = 0 }) => countBy)}::bigint[]) as change (id, amount)
    where terms.id = change.id`;
}

async function countPosts({ sql, site }: Writer, which: Fragment): Promise<void> {
  const declared = [...site.taxonomies.keys()];
  const pairs = [...site.taxonomies.values()].flatMap(({ name, postTypes }) =>
    postTypes.map((type) => `${name}/${type}`),
  );
  await sql`
    update terms set count = counted.total
    from (
      select t.id, count(p.id) as total
      from terms t
      left join post_terms link on link.term_id = t.id
      left join posts p on p.id = link.post_id
        and (p.status = 'publish' or p.status = 'inherit' and p.type = 'attachment')
        and (t.taxonomy || '/' || p.type = any(${pairs}::text[]) or t.taxonomy <> all(${declared}::text[]))
      where ${which}
      group by t.id
    ) counted
    where terms.id = counted.id and terms.count <> counted.total`;
}

async function countComments({ sql }: Writer, which: Fragment): Promise<void> {
  await sql`
    update posts set comment_count = counted.total
    from (
      select p.id, count(c.id) as total
      from posts p left join comments c on c.post_id = p.id and c.approved = '1' and c.type <> 'note'
      where ${which}
      group by p.id
    ) counted
    where posts.id = counted.id and posts.comment_count <> counted.total`;
}
