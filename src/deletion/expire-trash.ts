import { deleteComment } from '../content/write/delete-comment.js';
import type { Fragment } from '../db/connect.js';
import type { Post } from '../db/rows.js';
import { chunksOf } from '../store/chunks.js';
import { comments } from '../store/comments.js';
import type { Job } from '../store/jobs.js';
import type { Scope } from '../store/scope.js';
import { write } from '../store/write.js';
import { destroyTrashed } from './empty-trash.js';
import { idsOf } from './lock-posts.js';
import { blindSpots, runDeletion } from './outcome.js';

const EXPIRY_BATCH = 100;

/** Deletes what has been in the trash for `trashDays`. */
export const expireTrashJob: Job = {
  name: 'expire_trash',
  schedule: '17 3 * * *',
  async run(scope) {
    const { sql, config } = scope;
    if (config.trashDays === 0) return;
    // Nobody is there to read a warning, so where uses may have been missed the images stay.
    const blind = (await blindSpots(scope)).length > 0;
    const options = { media: blind ? 'KEEP' : 'FEATURED_AND_GALLERY', cause: 'TRASH_EXPIRED' } as const;
    const cutoff = Math.floor(Date.now() / 1000 - config.trashDays * 86_400);
    const expired = (on: Scope['sql']): Fragment => on`
      ${blind ? on`type <> 'attachment' and` : on``} exists (
        select from post_meta where owner_id = posts.id and key = '_wp_trash_meta_time' and as_integer between 1 and ${cutoff})`;
    await expireComments(scope, cutoff);
    const ids = idsOf(await sql<Post[]>`select id from posts where status = 'trash' and ${expired(sql)} order by id`);
    for (const batch of chunksOf(ids, EXPIRY_BATCH)) {
      await runDeletion(scope, false, (tx) =>
        destroyTrashed(tx, tx.sql`id = any(${batch}::bigint[]) and ${expired(tx.sql)}`, options),
      );
    }
  },
};

async function expireComments(scope: Scope, cutoff: number): Promise<void> {
  const expired = await scope.sql<{ id: number }[]>`
    select id from comments where approved = 'trash' and exists (
      select from comment_meta
      where owner_id = comments.id and key = '_wp_trash_meta_time' and mysql_integer(value) between 1 and ${cutoff})`;
  for (const { id } of expired) {
    await write(scope, async (tx) => {
      const [comment] = await comments.lock(tx, [id]);
      if (comment?.approved === 'trash') await deleteComment(tx, id, { force: true });
    });
  }
}
