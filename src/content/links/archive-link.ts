import type { Comment, User } from '../../db/rows.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { postPath, postTrail } from './permalink.js';
import { archiveBase, authorBase, postsPageId, postStructure, rootOf, withEnding } from './routes.js';

/** The path of the list of a user's posts. */
export const authorPath = (site: Site, user: User): string =>
  postStructure(site) ? withEnding(site, authorBase(site) + user.slug) : `/?author=${user.id}`;

/** The path of the list of a type's posts, if it has one. */
export async function archivePath(scope: Scope, type: PostType): Promise<string | undefined> {
  const { site } = scope;
  if (type.name === 'post') {
    const page = postsPageId(site) ? await posts.load(scope, postsPageId(site)) : undefined;
    return page ? postPath(scope, page) : '/';
  }
  if (!type.hasArchive) return undefined;
  if (!postStructure(site)) return `/?post_type=${type.name}`;
  const shopPageId = type.name === 'product' ? Number(site.option('woocommerce_shop_page_id')) || 0 : 0;
  const shop = shopPageId > 0 ? await posts.load(scope, shopPageId) : undefined;
  return withEnding(site, shop?.slug ? rootOf(site) + (await postTrail(scope, shop)) : archiveBase(site, type));
}

/** The path of a comment on its post's page. */
export async function commentPath(scope: Scope, comment: Comment): Promise<string | undefined> {
  const post = await posts.load(scope, comment.postId);
  return post && `${await postPath(scope, post)}#comment-${comment.id}`;
}
