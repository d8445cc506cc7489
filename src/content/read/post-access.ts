import type { Post } from '../../db/rows.js';
import { capabilityFor } from '../../site/post-rights.js';
import type { Scope } from '../../store/scope.js';
import { isLocked } from '../rendered/password.js';
import { originalOf } from './revisions.js';

/** Whether a password keeps a post, or the post that a revision belongs to, from the viewer. */
export const isRestricted = (scope: Scope, post: Post): boolean => isLocked(scope, originalOf(post));

/** Whether the viewer may read the stored text of a post that they can see: anyone who writes posts of its type. */
export function canReadSource(scope: Scope, post: Post): boolean {
  return scope.viewer.can(capabilityFor(scope.site, originalOf(post).type, 'edit')) && !isRestricted(scope, post);
}
