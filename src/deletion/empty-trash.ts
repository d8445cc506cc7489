import type { Fragment } from '../db/connect.js';
import type { Post } from '../db/rows.js';
import { badInput } from '../errors.js';
import { canDeletePost, type JudgedPost } from '../site/post-rights.js';
import type { Scope } from '../store/scope.js';
import type { Writer } from '../store/write.js';
import { checkBatch, MAX_AT_ONCE, vetoOf, type DeleteOptions } from './delete-content.js';
import { destroy } from './destroy.js';
import { judgeMedia } from './judge-media.js';
import { idsOf, lockWhere } from './lock-posts.js';
import { runDeletion, type Outcome } from './outcome.js';

export type EmptyTrashOptions = Pick<DeleteOptions, 'dryRun' | 'media' | 'reason'> & {
  readonly types?: readonly string[] | undefined;
};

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

/** One post that cannot go does not hold up the rest: it stays in the trash, and the outcome says why. */
export async function destroyTrashed(
  tx: Writer,
  which: Fragment,
  options: Parameters<typeof destroy>[2],
): Promise<Outcome> {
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
