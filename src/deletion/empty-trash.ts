import { deleteComment } from '../content/write/delete-comment.js';
import type { Fragment } from '../db/connect.js';
import type { Post } from '../db/rows.js';
import { badInput } from '../errors.js';
import { canDeletePost, type JudgedPost } from '../site/post-rights.js';
import { comments } from '../store/comments.js';
import type { Job } from '../store/jobs.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';
import { checkBatch, MAX_AT_ONCE, vetoOf, type DeleteOptions } from './delete-content.js';
import { destroy } from './destroy.js';
import { judgeMedia } from './judge-media.js';
import { idsOf, lockWhere } from './lock-posts.js';
import { blindSpots, runDeletion, type Outcome } from './outcome.js';

export type EmptyTrashOptions = Pick<DeleteOptions, 'dryRun' | 'media' | 'reason'> & {
  readonly types?: readonly string[] | undefined;
};

const EXPIRY_BATCH = 100;

/** Deletes for good what the viewer may delete of the trash. `remaining` counts what a further call would take. */
export async function emptyTrash(
  scope: Scope,
  options: EmptyTrashOptions = {},
): Promise<Outcome & { remaining: number }> {
  checkBatch(scope, [], 'empty the trash');
  const { types } = options;
  if (types?.some((type) => type.includes('\0'))) throw badInput('A type cannot contain a NUL character.');
  return runDeletion(scope, options.dryRun, async (tx) => {
    const { sql, site, viewer } = tx;
    const trashed = await sql<JudgedPost[]>`
      select id, type, status, author_id,
        (select value from post_meta where owner_id = p.id and key = '_wp_trash_meta_status' order by id limit 1) as status_before_trash
      from posts p where status = 'trash' ${types ? sql`and type = any(${types}::text[])` : sql``} order by id`;
    const ids = idsOf(trashed.filter((post) => canDeletePost(site, viewer, post)));
    const outcome = await destroyTrashed(tx, sql`id = any(${ids.slice(0, MAX_AT_ONCE)}::bigint[])`, {
      ...options,
      cause: 'TRASH_EMPTIED',
    });
    const deleted = new Set(idsOf(outcome.deleted));
    return { ...outcome, remaining: ids.slice(MAX_AT_ONCE).filter((id) => !deleted.has(id)).length };
  });
}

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
    for (let from = 0; from < ids.length; from += EXPIRY_BATCH) {
      const batch = ids.slice(from, from + EXPIRY_BATCH);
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

/** One post that cannot go does not hold up the rest: it stays in the trash, and the outcome says why. */
async function destroyTrashed(tx: Writer, which: Fragment, options: Parameters<typeof destroy>[2]): Promise<Outcome> {
  const trashed = await lockWhere(tx, tx.sql`status = 'trash' and ${which}`);
  const content: Post[] = [];
  const warnings: string[] = [];
  for (const post of trashed.filter(({ type }) => type !== 'attachment')) {
    const veto = await vetoOf(tx, post);
    if (veto === null) content.push(post);
    else warnings.push(`A plugin keeps ${post.type} ${post.id} in the trash: ${veto}`);
  }
  const candidates = trashed.filter(({ type }) => type === 'attachment');
  const { going, kept } = await judgeMedia(tx, { candidates, doomed: content, ignoreAttached: true });
  const outcome = await destroy(tx, [...content, ...going], options);
  const settled = new Set([...outcome.deletedMedia, ...outcome.keptMedia].map(({ attachment }) => attachment.id));
  return {
    ...outcome,
    keptMedia: [...outcome.keptMedia, ...kept.filter(({ attachment }) => !settled.has(attachment.id))],
    warnings,
  };
}
