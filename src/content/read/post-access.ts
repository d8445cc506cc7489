import type { Post } from '../../db/rows.js';
import { capabilityFor } from '../../site/post-rights.js';
import type { Scope } from '../../store/scope.js';

type Onlooker = Pick<Scope, 'site' | 'viewer'>;

const isOwn = ({ viewer }: Onlooker, post: Post): boolean => viewer.id !== 0 && post.authorId === viewer.id;

/** Whether a password keeps the post's text from the viewer. Its author, and who edits others' posts, need none. */
export function isRestricted(scope: Onlooker, post: Post): boolean {
  if (post.password === '' || isOwn(scope, post)) return false;
  return !scope.viewer.can(capabilityFor(scope.site, post.type, 'edit_others'));
}

/** Whether the viewer may read the stored text of a post that they can see: anyone who writes posts of its type. */
export function canReadSource(scope: Onlooker, post: Post): boolean {
  // Only those who may edit its parent ever see a revision.
  if (post.type === 'revision') return scope.viewer.user !== null || scope.viewer.can('edit_posts');
  return scope.viewer.can(capabilityFor(scope.site, post.type, 'edit')) && !isRestricted(scope, post);
}
