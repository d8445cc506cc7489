import { TERM_COLUMNS, type Term } from '../db/rows.js';
import { defineTable } from './table.js';

const table = defineTable<Term, 'taxonomy' | 'name' | 'slug'>('term', TERM_COLUMNS, (term) => term.taxonomy);

export const terms: typeof table = {
  ...table,
  async remove(tx, ids) {
    const removed = await table.remove(tx, ids);
    const links = await tx.sql<{ postId: number }[]>`
      delete from post_terms where term_id = any(${ids}::bigint[]) returning post_id`;
    for (const { postId } of links) tx.record({ kind: 'post', id: postId, action: 'updated' });
    return removed;
  },
};
