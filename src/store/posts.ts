import type { ChangeAction } from '../db/changes.js';
import { POST_COLUMNS, type Post } from '../db/rows.js';
import { defineTable } from './table.js';
import type { Writer } from './write.js';

const table = defineTable<Post, 'type' | 'status' | 'date' | 'modified'>('post', POST_COLUMNS, (post) => post.type);

export const posts: typeof table = {
  ...table,
  async update(tx, id, fields) {
    const decidesReaders = [fields.type, fields.status, fields.authorId, fields.parentId].some(
      (field) => field !== undefined,
    );
    const [before] = decidesReaders ? await table.lock(tx, [id]) : [];
    const post = await table.update(tx, id, fields);
    if (before) recordBefore(tx, 'updated', before);
    // Term counts depend on the status and type of each post.
    if (before && (before.status !== post.status || before.type !== post.type)) {
      recordTerms(tx, await tx.sql<Link[]>`select term_id from post_terms where post_id = ${id}`);
    }
    return post;
  },
  async remove(tx, ids) {
    const removed = await table.remove(tx, ids);
    for (const post of removed) recordBefore(tx, 'deleted', post);
    recordTerms(
      tx,
      await tx.sql<Link[]>`delete from post_terms where post_id = any(${ids}::bigint[]) returning term_id`,
    );
    return removed;
  },
};

function recordBefore(tx: Writer, action: ChangeAction, { id, type, status, authorId, parentId }: Post): void {
  tx.record({ kind: 'post', id, action, before: { type, status, authorId, parentId } });
}

interface Link {
  termId: number;
}

function recordTerms(tx: Writer, links: readonly Link[]): void {
  for (const { termId } of links) tx.record({ kind: 'term', id: termId, action: 'updated' });
}

/** Makes these the post's terms in one taxonomy. */
export async function setPostTerms(
  tx: Writer,
  postId: number,
  taxonomy: string,
  termIds: readonly number[],
): Promise<void> {
  const removed = await tx.sql<Link[]>`
    delete from post_terms using terms
    where post_id = ${postId} and terms.id = term_id and taxonomy = ${taxonomy} and term_id <> all(${termIds}::bigint[])
    returning term_id`;
  recordTerms(tx, removed);
  await addPostTerms(tx, postId, termIds);
}

export async function addPostTerms(tx: Writer, postId: number, termIds: readonly number[]): Promise<void> {
  const added = await tx.sql<Link[]>`
    insert into post_terms (post_id, term_id)
    select ${postId}, id from terms where id = any(${termIds}::bigint[]) order by id for key share
    on conflict do nothing returning term_id`;
  recordTerms(tx, added);
  tx.record({ kind: 'post', id: postId, action: 'updated' });
}
