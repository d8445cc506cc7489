import { idList } from '../../db/connect.js';
import { TERM_COLUMNS, type Term } from '../../db/rows.js';
import { manyEach } from '../../store/loader.js';
import { defineSharedLoader } from '../../store/shared-loader.js';

/** Batched: a post's terms in every taxonomy, by name. It does not ask who is looking. */
export const loadPostTerms = defineSharedLoader(async ({ sql }, ids: readonly number[]): Promise<Term[][]> => {
  const rows = await sql<(Term & { postId: number })[]>`
    select post_id, ${sql(TERM_COLUMNS)} from post_terms join terms on terms.id = term_id
    where post_id = any(${idList(sql, ids)}) order by name collate wp_order, id`;
  return manyEach(ids, rows, (row) => row.postId);
});
