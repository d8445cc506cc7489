import { createHash, timingSafeEqual } from 'node:crypto';
import type { Post } from '../../db/rows.js';
import { canEditPost } from '../../site/post-rights.js';
import type { Scope } from '../../store/scope.js';

export interface Unlock {
  /** The post's password, as the reader gave it. */
  readonly password?: string | null | undefined;
}

const digest = (text: string): Buffer => createHash('sha256').update(text).digest();

/** Whether a post's text is kept from this viewer: it has a password, which they neither gave nor may edit. */
export function isLocked({ site, viewer }: Scope, post: Post, password?: string | null): boolean {
  if (post.password === '' || canEditPost(site, viewer, post)) return false;
  return !password || !timingSafeEqual(digest(password), digest(post.password));
}
