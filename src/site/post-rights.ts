import type { Post } from '../db/rows.js';
import type { Site } from './site.js';
import type { Viewer } from './viewer.js';

export type PostRight =
  'publish' | 'read_private' | `${'edit' | 'delete'}${'' | '_others' | '_published' | '_private'}`;

/** The capability that gives a right over a type's posts. Over an undeclared type, only administrators have any. */
export function capabilityFor(site: Site, type: string, right: PostRight): string {
  const declared = site.postTypes.get(type);
  return declared ? `${right}_${declared.capabilityType}s` : 'manage_options';
}

/** `statusBeforeTrash` is the `_wp_trash_meta_status` of a trashed post. A revision is judged by its parent. */
export type JudgedPost = Pick<Post, 'id' | 'type' | 'status' | 'authorId'> & { statusBeforeTrash?: string };

export const canEditPost = (site: Site, viewer: Viewer, post: JudgedPost): boolean =>
  canChange(site, viewer, post, 'edit');

export const canDeletePost = (site: Site, viewer: Viewer, post: JudgedPost): boolean =>
  canChange(site, viewer, post, 'delete');

function canChange(site: Site, viewer: Viewer, post: JudgedPost, verb: 'edit' | 'delete'): boolean {
  const has = (right: PostRight): boolean => viewer.can(capabilityFor(site, post.type, right));
  const guarded =
    verb === 'delete'
      ? ['wp_page_for_privacy_policy', 'page_on_front', 'page_for_posts']
      : ['wp_page_for_privacy_policy'];
  if (guarded.some((name) => site.option(name) === String(post.id)) && !viewer.can('manage_options')) return false;

  const isLive = (status: string | undefined): boolean => status === 'publish' || status === 'future';
  if (viewer.id !== 0 && post.authorId === viewer.id) {
    return has(isLive(post.status === 'trash' ? post.statusBeforeTrash : post.status) ? `${verb}_published` : verb);
  }
  if (isLive(post.status) && !has(`${verb}_published`)) return false;
  if (post.status === 'private' && !has(`${verb}_private`)) return false;
  return has(`${verb}_others`);
}
