import type { Post } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { canDeletePost, canEditPost, capabilityFor, type JudgedPost, type PostRight } from '../../site/post-rights.js';
import { refusal } from '../../site/viewer.js';
import { loadMeta } from '../../store/meta.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { users } from '../../store/users.js';
import type { Writer } from '../../store/write.js';
import { oneOf, refusalBecause } from './check-input.js';
import { rejectCycle } from './check-parent.js';
import { rejectEditLock } from './edit-lock.js';
import type { PostInput, SaveOptions } from './post-input.js';

const STATUSES = ['draft', 'pending', 'publish', 'future', 'private', 'trash', 'auto-draft'];

export const hasRight = ({ site, viewer }: Scope, type: string, right: PostRight): boolean =>
  viewer.can(capabilityFor(site, type, right));

async function judged(scope: Scope, post: Post): Promise<JudgedPost> {
  if (post.status !== 'trash') return post;
  return { ...post, statusBeforeTrash: (await loadMeta(scope, 'post', post.id)).text('_wp_trash_meta_status') };
}

export const mayEditPost = async (scope: Scope, post: Post): Promise<boolean> =>
  canEditPost(scope.site, scope.viewer, await judged(scope, post));

export function requireCreate(scope: Scope, type: string): void {
  const allowed = type === 'attachment' ? scope.viewer.can('upload_files') : hasRight(scope, type, 'edit');
  if (!allowed) throw refusal(scope.viewer, `create content of the type "${type}"`);
}

export async function requireEdit(scope: Scope, post: Post, { respectEditLock }: SaveOptions): Promise<void> {
  if (!(await mayEditPost(scope, post))) throw refusal(scope.viewer, `edit ${post.type} ${post.id}`);
  if (respectEditLock) await rejectEditLock(scope, post);
}

/** The status that the viewer gets for the one they asked for. */
export async function permittedStatus(
  scope: Scope,
  type: string,
  { status }: PostInput,
  before: Post | null,
  options: SaveOptions,
): Promise<string> {
  const isAttachment = type === 'attachment';
  if (status === undefined || status === before?.status) return before?.status ?? (isAttachment ? 'inherit' : 'draft');
  oneOf('status', status, isAttachment ? [...STATUSES, 'inherit'] : STATUSES);

  if (status === 'trash' || before?.status === 'trash') {
    if (!before) throw badInput('A post cannot be created in the trash. Make it a draft.');
    if (isAttachment && !options.trashAttachment) {
      throw badInput('Media enters and leaves the trash by being deleted and restored, so that its uses are checked.');
    }
    if (!canDeletePost(scope.site, scope.viewer, await judged(scope, before))) {
      throw refusalBecause(scope.viewer, `trash or restore ${type} ${before.id}`, 'cannot_delete');
    }
  }
  if (isAttachment) return status === 'private' || status === 'trash' ? status : 'inherit';
  if (!['publish', 'future', 'private'].includes(status) || hasRight(scope, type, 'publish')) return status;
  if (options.submitForReview) return 'pending';
  throw refusalBecause(scope.viewer, `publish content of the type "${type}"`, 'cannot_publish');
}

export async function checkAuthor(scope: Scope, type: string, authorId: number): Promise<void> {
  if (authorId === scope.viewer.id) return;
  if (!hasRight(scope, type, 'edit_others')) {
    throw refusalBecause(scope.viewer, "write in another user's name", 'cannot_edit_others');
  }
  if (!(await users.load(scope, authorId))) {
    throw badInput(`There is no user with the ID ${authorId} to be the author.`, { reason: 'invalid_author' });
  }
}

export async function checkPostParent(
  tx: Writer,
  type: string,
  id: number | undefined,
  parentId: number,
): Promise<void> {
  if (parentId === 0) return;
  const parent = await posts.load(tx, parentId);
  const isTree = tx.site.postTypes.get(type)?.hierarchical;
  if (!parent || (isTree ? parent.type !== type : ['revision', 'attachment'].includes(parent.type))) {
    const message = `There is no ${isTree ? type : 'post'} with the ID ${parentId} to be the parent.`;
    throw badInput(message, { reason: 'post_invalid_id' });
  }
  if (!isTree && !(await mayEditPost(tx, parent))) {
    throw refusalBecause(tx.viewer, `attach anything to ${parent.type} ${parentId}`, 'cannot_edit');
  }
  if (id !== undefined) await rejectCycle(tx, 'posts', id, parentId);
}
