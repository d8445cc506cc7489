import { rejectEditLock } from '../content/write/edit-lock.js';
import type { Post } from '../db/rows.js';
import { badInput, notFound, PressgateError } from '../errors.js';
import { refusal } from '../site/viewer.js';
import { loadMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import type { Writer } from '../store/write.js';
import { destroy } from './destroy.js';
import { lockPosts, mayDelete } from './lock-posts.js';
import { NOTHING, runDeletion, type MediaPolicy, type Outcome } from './outcome.js';
import { trashPosts } from './trash.js';

export interface DeleteOptions {
  /** Deletes for good, where otherwise the posts go to the trash. Media has no trash, and needs it. */
  readonly force?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  readonly media?: MediaPolicy | undefined;
  readonly ignoreUses?: boolean | undefined;
  /** Refuses a post that someone else has open in an editor. */
  readonly respectEditLock?: boolean | undefined;
  /** A post of any other type counts as not found. */
  readonly type?: string | undefined;
  /** For the log. */
  readonly reason?: string | null | undefined;
}

export const MAX_AT_ONCE = 1000;

/** Trashes or deletes posts of any type as the viewer, all of them or none. */
export async function deleteContent(
  scope: Scope,
  ids: readonly number[],
  options: DeleteOptions = {},
): Promise<Outcome> {
  checkBatch(scope, ids, 'delete content');
  return runDeletion(scope, options.dryRun, async (tx) => {
    const targets = await lockPosts(tx, ids);
    const found = new Set(targets.filter(({ type }) => type === (options.type ?? type)).map(({ id }) => id));
    const missing = ids.find((id) => !found.has(id));
    if (missing !== undefined) throw notFound(`There is no ${options.type ?? 'content'} with the ID ${missing}.`);
    await Promise.all(targets.map((post) => loadMeta(tx, 'post', post.id)));
    for (const post of targets) await checkTarget(tx, post, options);

    const why = { cause: 'REQUESTED', reason: options.reason } as const;
    if (options.force) return destroy(tx, targets, { ...options, ...why });
    return { ...NOTHING, trashed: await trashPosts(tx, targets, why) };
  });
}

/** Turns away a visitor before anything is locked, and a list that is too long. */
export function checkBatch({ viewer }: Scope, ids: readonly number[], action: string): void {
  if (!viewer.user && !viewer.can('delete_posts')) throw refusal(viewer, action);
  if (ids.length > MAX_AT_ONCE) {
    throw new PressgateError(
      'LIMIT_EXCEEDED',
      `At most ${MAX_AT_ONCE} IDs can be given at once, and this has ${ids.length}.`,
    );
  }
}

/** What a plugin has against deleting a post for good, if anything. */
export const vetoOf = async (tx: Writer, post: Post): Promise<string | null> =>
  tx.hooks.applyFilters(tx, post.type === 'attachment' ? 'pre_delete_attachment' : 'pre_delete_post', null, post);

async function checkTarget(tx: Writer, post: Post, { force, respectEditLock }: DeleteOptions): Promise<void> {
  const name = `${post.type} ${post.id}`;
  if (!(await mayDelete(tx, post))) throw refusal(tx.viewer, `delete the content with the ID ${post.id}`);
  if (!force && post.type === 'revision') throw badInput(`A revision has no trash. Force the deletion of ${name}.`);
  if (!force && post.type === 'attachment')
    throw badInput(`Media has no trash. Force the deletion of ${name}, which can be undone.`);
  if (!force && post.status === 'trash') {
    throw badInput(`The ${name} is already in the trash. Force the deletion to remove it for good.`, {
      reason: 'already_trashed',
    });
  }
  if (respectEditLock) await rejectEditLock(tx, post);
  const veto = force ? await vetoOf(tx, post) : await tx.hooks.applyFilters(tx, 'pre_trash_post', null, post);
  if (veto !== null)
    throw new PressgateError('FORBIDDEN', `A plugin refuses the deletion of ${name}: ${veto}`, {
      reason: 'cannot_delete',
    });
}
