import { POST_COLUMNS, type Post } from '../../db/rows.js';
import { canEditPost } from '../../site/post-rights.js';
import { defineLoader, oneEach } from '../../store/loader.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';

/** A revision keeps only a title and texts. Its type, terms and images are those of the post it belongs to. */
export type Revision = Post & { readonly original?: Post };

export const originalOf = (post: Revision): Post => post.original ?? post;

/** A revision with its post attached, or any other post as it is. */
export async function withOriginal(scope: Scope, post: Post): Promise<Revision> {
  return post.type === 'revision' ? { ...post, original: await posts.load(scope, post.parentId) } : post;
}

const loadNewestRevision = defineLoader(async ({ sql }, ids: readonly number[]) => {
  const rows = await sql<Post[]>`
    select newest.* from unnest(${ids}::bigint[]) as wanted (post_id), lateral (
      select ${sql(POST_COLUMNS)} from posts where parent_id = wanted.post_id and type = 'revision'
      order by modified desc, id desc limit 1
    ) newest`;
  return oneEach<number, Post>(ids, rows, (revision) => revision.parentId);
});

/** The newest revision or autosave of a post, for a viewer who may edit it. */
export async function newestRevision(scope: Scope, post: Post): Promise<Revision | undefined> {
  if (!canEditPost(scope.site, scope.viewer, post)) return undefined;
  const revision = await loadNewestRevision(scope, post.id);
  return revision && { ...revision, original: post };
}

/** The newest revision, or else the post itself: who may not edit it cannot tell whether it has unpublished changes. */
export async function previewOf(scope: Scope, post: Post): Promise<Revision> {
  return (await newestRevision(scope, post)) ?? post;
}

/** Whether this is what `previewOf` gives for work that is not published as it stands. */
export async function isPreview(scope: Scope, post: Post): Promise<boolean> {
  if (post.type === 'revision') return (await loadNewestRevision(scope, post.parentId))?.id === post.id;
  return post.status === 'draft' && !scope.site.postTypes.get(post.type)?.supports.includes('revisions');
}
