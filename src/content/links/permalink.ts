import type { Post, Term } from '../../db/rows.js';
import type { PostType } from '../../site/post-types.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { terms } from '../../store/terms.js';
import { users } from '../../store/users.js';
import { postAncestors } from '../read/ancestors.js';
import { andThen, type MaybeAsync } from '../read/maybe-async.js';
import { loadPostTerms } from '../read/post-terms.js';
import { originalOf } from '../read/revisions.js';
import { frontPageId, postStructure, postTypeBase, rootOf, trimSlashes, withEnding } from './routes.js';
import { slugTrail, termTrail } from './term-link.js';

/** The full address of a post of any type, as WordPress gives it. */
export const permalinkOf = (scope: Scope, post: Post): MaybeAsync<string> =>
  andThen(postPath(scope, post), (path) => scope.site.home + path);

/** What follows the site's own address. Most posts need no look-up for it. */
export function postPath(scope: Scope, post: Post): MaybeAsync<string> {
  switch (post.type) {
    case 'post':
      return articlePath(scope, post);
    case 'page':
      return post.id === frontPageId(scope.site) ? '/' : pagePath(scope, post);
    case 'attachment':
      return attachmentPath(scope, post);
    case 'revision': {
      const original = originalOf(post);
      if (original === post) return `/?p=${post.id}`;
      return andThen(postPath(scope, original), (path) => `${path}${path.includes('?') ? '&' : '?'}preview=true`);
    }
    case 'product_variation':
      return posts
        .load(scope, post.parentId)
        .then((product) => (product?.type === 'product' ? postPath(scope, product) : `/?p=${post.id}`));
    default: {
      const type = scope.site.postTypes.get(post.type);
      return type?.public ? declaredPath(scope, post, type) : `/?p=${post.id}`;
    }
  }
}

/** Until a post is published its slug may change, so its address holds its ID. */
const isSettled = (post: Post): boolean => (post.status === 'publish' || post.status === 'private') && post.slug !== '';

export const postTrail = (scope: Scope, post: Post): MaybeAsync<string> =>
  andThen(postAncestors(scope, post), (ancestors) => slugTrail(post, ancestors));

function articlePath(scope: Scope, post: Post): MaybeAsync<string> {
  const structure = postStructure(scope.site);
  if (!structure || !isSettled(post)) return `/?p=${post.id}`;
  const [year, monthnum, day, hour, minute, second] = post.date.split(/[- :]/);
  const known = { year, monthnum, day, hour, minute, second, postname: post.slug, post_id: String(post.id) };
  const fill = (values: Record<string, string | undefined>): string =>
    structure.replace(/%([a-z_]+)%/g, (tag, name: string) => values[name] ?? tag);

  const [needsCategory, needsAuthor] = [structure.includes('%category%'), structure.includes('%author%')];
  if (!needsCategory && !needsAuthor) return fill(known);
  return Promise.all([
    needsCategory ? categoryTrail(scope, post) : '',
    needsAuthor ? users.load(scope, post.authorId) : undefined,
  ]).then(([category, author]) => fill({ ...known, category, author: author?.slug ?? '' }));
}

async function termsIn(scope: Scope, post: Post, taxonomy: string): Promise<Term[]> {
  return (await loadPostTerms(scope, post.id)).filter((term) => term.taxonomy === taxonomy);
}

/** Of several categories, the oldest names the post. */
async function categoryTrail(scope: Scope, post: Post): Promise<string> {
  const [oldest] = (await termsIn(scope, post, 'category')).sort((a, b) => a.id - b.id);
  const category = oldest ?? (await terms.load(scope, Number(scope.site.option('default_category')) || 0));
  return category ? termTrail(scope, category) : 'uncategorized';
}

/** WooCommerce prefers a subcategory, and then the oldest. */
async function productCategoryTrail(scope: Scope, product: Post): Promise<string> {
  const all = await termsIn(scope, product, 'product_cat');
  const [category] = all.sort((a, b) => b.parentId - a.parentId || a.id - b.id);
  return category ? termTrail(scope, category) : 'uncategorized';
}

function pagePath(scope: Scope, page: Post): MaybeAsync<string> {
  const { site } = scope;
  if (!postStructure(site) || !isSettled(page)) return `/?page_id=${page.id}`;
  return andThen(postTrail(scope, page), (trail) => withEnding(site, rootOf(site) + trail));
}

function declaredPath(scope: Scope, post: Post, type: PostType): MaybeAsync<string> {
  const { site } = scope;
  if (!isSettled(post)) return `/?post_type=${type.name}&p=${post.id}`;
  return andThen(type.hierarchical ? postTrail(scope, post) : post.slug, (trail) => {
    if (!postStructure(site)) return `/?${type.name}=${trail}`;
    const path = withEnding(site, postTypeBase(site, type) + trail);
    if (!path.includes('%product_cat%')) return path;
    return productCategoryTrail(scope, post).then((category) => path.replace('%product_cat%', () => category));
  });
}

async function attachmentPath(scope: Scope, attachment: Post): Promise<string> {
  const { site } = scope;
  const plain = `/?attachment_id=${attachment.id}`;
  if (!postStructure(site) || attachment.status === 'trash' || attachment.slug === '') return plain;
  if (attachment.parentId === 0) return withEnding(site, `/${attachment.slug}`);

  const parent = await posts.load(scope, attachment.parentId);
  if (!parent || parent.type === 'attachment' || !site.postTypes.get(parent.type)?.public) return plain;
  // The address of a private parent is not for whoever can see the attachment.
  if (parent.status !== 'publish' && !scope.viewer.can('read_private_posts')) return plain;
  const above = await (parent.type === 'page' ? pagePath(scope, parent) : postPath(scope, parent));
  if (above.includes('?')) return plain;
  // On its own, the slug would be read as a page number or as a post in a subcategory.
  const isAmbiguous = /^\d+$/.test(attachment.slug) || postStructure(site).includes('%category%');
  return withEnding(site, `/${trimSlashes(above)}/${isAmbiguous ? 'attachment/' : ''}${attachment.slug}`);
}
