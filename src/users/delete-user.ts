import type { Post, User } from '../db/rows.js';
import { deleteContent, MAX_AT_ONCE } from '../deletion/delete-content.js';
import { judgeMedia } from '../deletion/judge-media.js';
import { idsOf, lockPosts } from '../deletion/lock-posts.js';
import { removeMedia } from '../deletion/remove-media.js';
import { badInput, notFound } from '../errors.js';
import { requireCapability } from '../site/viewer.js';
import { chunksOf } from '../store/chunks.js';
import { posts } from '../store/posts.js';
import type { Scope } from '../store/scope.js';
import { loadViewer, users } from '../store/users.js';
import { write, type Writer } from '../store/write.js';
import { endSessionsOf } from './sessions.js';
import { requireAnAdministrator } from './update-user.js';
import { lockUsers } from './user-input.js';
import { requireRankOver } from './user-rights.js';

/** `reassignId` is the user who gets their content. Their comments stay. Returns the user as they were. */
export async function deleteUser(scope: Scope, id: number, reassignId: number | null): Promise<User> {
  requireCapability(scope.viewer, 'delete_users', 'delete users');
  if (id === scope.viewer.id) throw badInput('You cannot delete your own account. Ask another administrator.');
  return write(scope, async (tx) => {
    await lockUsers(tx);
    const [user] = await users.lock(tx, [id]);
    if (!user) throw notFound(`There is no user with the ID ${id}.`);
    const target = await loadViewer(tx, user);
    requireRankOver(tx.site, tx.viewer, target, 'delete this user');
    if (reassignId !== null && (reassignId === id || !(await users.load(tx, reassignId)))) {
      throw badInput(`The content must go to another user, and ${reassignId} is not one.`, {
        reason: 'user_invalid_reassign',
      });
    }

    await tx.hooks.doAction(tx, 'delete_user', id, reassignId, user);
    await (reassignId === null ? deleteContentOf(tx, user) : reassignContent(tx, id, reassignId));
    await endSessionsOf(tx, id);
    await users.remove(tx, [id]);
    if (reassignId === null) await deleteUnusedMediaOf(tx, user);
    if (target.roles.includes('administrator')) await requireAnAdministrator(tx);
    await tx.hooks.doAction(tx, 'deleted_user', id, reassignId, user);
    return user;
  });
}

async function reassignContent(tx: Writer, fromId: number, authorId: number): Promise<void> {
  const owned = await tx.sql<{ id: number }[]>`select id from posts where author_id = ${fromId} order by id`;
  for (const { id } of owned) await posts.update(tx, id, { authorId });
}

/** As in WordPress, posts and pages are trashed, other types that have authors are deleted, and the rest stays. */
async function deleteContentOf(tx: Writer, { id, login }: User): Promise<void> {
  const reason = reasonFor(login);
  const owned = await tx.sql<Pick<Post, 'id' | 'type' | 'status'>[]>`
    select id, type, status from posts where author_id = ${id} order by id`;
  const hasTrash = (type: string): boolean => type === 'post' || type === 'page';
  const goes = (type: string): boolean =>
    !['attachment', 'revision'].includes(type) && Boolean(tx.site.postTypes.get(type)?.supports.includes('author'));

  for (const ids of batchesOf(owned.filter(({ type, status }) => hasTrash(type) && status !== 'trash'))) {
    await deleteContent(tx, ids, { reason });
  }
  for (const ids of batchesOf(owned.filter(({ type }) => !hasTrash(type) && goes(type)))) {
    await deleteContent(tx, ids, { reason, force: true });
  }
}

/** Runs once the user is gone, so that their own avatar no longer counts as a use. */
async function deleteUnusedMediaOf(tx: Writer, { id, login }: User): Promise<void> {
  const reason = reasonFor(login);
  await tx.derive();
  const owned = await tx.sql<
    { id: number }[]
  >`select id from posts where author_id = ${id} and type = 'attachment' order by id`;
  for (const ids of batchesOf(owned)) {
    const { going } = await judgeMedia(tx, { candidates: await lockPosts(tx, ids), doomed: [] });
    await removeMedia(tx, going, { cause: 'REQUESTED', reason });
  }
}

const reasonFor = (login: string): string => `Its author, ${login}, was deleted.`;

const batchesOf = (rows: readonly { id: number }[]): number[][] => chunksOf(idsOf(rows), MAX_AT_ONCE);
