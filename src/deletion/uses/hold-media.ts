import { mayEditPost } from '../../content/write/post-permissions.js';
import type { Post } from '../../db/rows.js';
import { badInput, notFound } from '../../errors.js';
import { refusal, requireCapability } from '../../site/viewer.js';
import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { loadMeta, setMeta } from '../../store/meta.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { write, type Writer } from '../../store/write.js';

const PROTECTED_KEY = '_pressgate_protected';

/** A use that another service holds: its own name, and its name for the place. */
export interface OutsideUse {
  readonly service: string;
  readonly reference: string;
}

/** Keeps an attachment from being deleted until the use is released. Registering twice changes nothing. */
export async function registerOutsideUse(scope: Scope, id: number, use: OutsideUse): Promise<Post> {
  requireCapability(scope.viewer, 'upload_files', 'register a use of media');
  checkNames(use);
  return write(scope, async (tx) => {
    const attachment = await lockAttachment(tx, id);
    await tx.sql`
      insert into outside_uses (attachment_id, service, reference, user_id)
      values (${id}, ${use.service}, ${use.reference}, ${tx.viewer.id}) on conflict do nothing`;
    tx.record({ kind: 'post', id, action: 'updated', type: 'attachment' });
    return attachment;
  });
}

/** Only whoever registered a use, or an administrator, may release it. `released` is false if there was none. */
export async function releaseOutsideUse(
  scope: Scope,
  id: number,
  use: OutsideUse,
): Promise<{ attachment: Post | undefined; released: boolean }> {
  requireCapability(scope.viewer, 'upload_files', 'release a use of media');
  checkNames(use);
  return write(scope, async (tx) => {
    const [removed] = await tx.sql<{ userId: number }[]>`
      delete from outside_uses where attachment_id = ${id} and service = ${use.service} and reference = ${use.reference}
      returning user_id`;
    if (removed && removed.userId !== tx.viewer.id) {
      requireCapability(tx.viewer, 'manage_options', 'release a use that someone else registered');
    }
    const attachment = await loadVisiblePost(tx, id);
    if (removed) tx.record({ kind: 'post', id, action: 'updated', type: 'attachment' });
    return { attachment: attachment?.type === 'attachment' ? attachment : undefined, released: removed !== undefined };
  });
}

/** A protected attachment goes only when someone deletes it by its own ID. */
export async function setProtection(scope: Scope, id: number, wanted: boolean): Promise<Post> {
  requireCapability(scope.viewer, 'upload_files', 'protect media');
  return write(scope, async (tx) => {
    const attachment = await lockAttachment(tx, id);
    if (!(await mayEditPost(tx, attachment))) throw refusal(tx.viewer, `edit media item ${id}`);
    await setMeta(tx, 'post', id, { [PROTECTED_KEY]: wanted ? '1' : null });
    return attachment;
  });
}

export const isProtected = async (scope: Scope, id: number): Promise<boolean> =>
  (await loadMeta(scope, 'post', id)).text(PROTECTED_KEY) === '1';

async function lockAttachment(tx: Writer, id: number): Promise<Post> {
  const [post] = await posts.lock(tx, [id]);
  if (post?.type === 'attachment' && (await loadVisiblePost(tx, id))) return post;
  throw notFound(`There is no media item with the ID ${id}.`);
}

function checkNames({ service, reference }: OutsideUse): void {
  for (const [name, value] of Object.entries({ service, reference })) {
    if (!/^\P{Cc}{1,255}$/u.test(value)) throw badInput(`"${name}" must be one line of 1 to 255 characters.`);
  }
}
