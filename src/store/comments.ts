import { COMMENT_COLUMNS, type Comment } from '../db/rows.js';
import { defineTable } from './table.js';
import type { Writer } from './write.js';

const table = defineTable<Comment, 'postId' | 'date'>('comment', COMMENT_COLUMNS);

/** A change to a comment is a change to its post too, whose count follows. */
function recordPost(tx: Writer, comment: Comment): Comment {
  tx.record({ kind: 'post', id: comment.postId, action: 'updated' });
  return comment;
}

export const comments: typeof table = {
  ...table,
  insert: async (tx, row) => recordPost(tx, await table.insert(tx, row)),
  async update(tx, id, fields) {
    if (fields.postId !== undefined) for (const before of await table.lock(tx, [id])) recordPost(tx, before);
    return recordPost(tx, await table.update(tx, id, fields));
  },
  remove: async (tx, ids) => (await table.remove(tx, ids)).map((comment) => recordPost(tx, comment)),
};
