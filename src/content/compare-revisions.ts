import type { Post } from '../db/rows.js';
import { badInput } from '../errors.js';
import { canEditPost } from '../site/post-rights.js';
import { refusal } from '../site/viewer.js';
import { posts } from '../store/posts.js';
import type { Scope } from '../store/scope.js';

const ownerIdOf = (post: Post): number => (post.type === 'revision' ? post.parentId : post.id);

/** Two versions of one post, for someone who may edit it. Either may be the post itself. */
export async function versionsToCompare(scope: Scope, fromId: number, toId: number): Promise<{ from: Post; to: Post }> {
  const [from, to] = await Promise.all([editableVersion(scope, fromId), editableVersion(scope, toId)]);
  if (ownerIdOf(from) !== ownerIdOf(to)) throw badInput(`${fromId} and ${toId} are versions of different posts.`);
  return { from, to };
}

async function editableVersion(scope: Scope, id: number): Promise<Post> {
  const version = await posts.load(scope, id);
  const owner = version && (await posts.load(scope, ownerIdOf(version)));
  if (version && owner && canEditPost(scope.site, scope.viewer, owner)) return version;
  throw refusal(scope.viewer, `compare the version ${id}, if there is one`);
}
