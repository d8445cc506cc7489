import { createHash, timingSafeEqual } from 'node:crypto';
import type { Post } from '../../db/rows.js';
import { canEditPost } from '../../site/post-rights.js';
import type { Scope } from '../../store/scope.js';

export interface Unlock {
  /** The post's password, as the reader gave it. */
  readonly password?: string | null | undefined;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Whether a post's text is kept from this viewer: they gave no right password, and neither wrote it nor may edit it. */
export function isLocked({ site, viewer }: Scope, post: Post, password?: string | null): boolean {
  if (post.password === '' || (viewer.id !== 0 && viewer.id === post.authorId)) return false;
  if (canEditPost(site, viewer, post)) return false;
  return !password || !timingSafeEqual(digest(password), digest(post.password));
}
