import type { Post } from '../../db/rows.js';
import type { PostType } from '../../site/post-types.js';
import { loadMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import { loadVisiblePost } from '../find/visible-posts.js';
import { findPostBySlug, findPostByTrail, postsWithOldSlug, postsWithSlug } from '../read/find-post.js';
import { postStructure, postTypeBase, rootOf, trimSlashes } from './routes.js';

// Each function takes a path without the slashes at its ends.

const TAG_PATTERNS = new Map([
  ['year', '\\d{4}'],
  ...['monthnum', 'day', 'hour', 'minute', 'second'].map((tag): [string, string] => [tag, '\\d{1,2}']),
  ['post_id', '\\d{1,15}'],
  ['category', '.+?'],
  ['product_cat', '.+?'],
  ['rest', '.+'],
]);

/** The values that a path gives the tags of a structure such as `/%year%/%postname%/`, if it fits. */
export function matchStructure(structure: string, path: string): Record<string, string | undefined> | undefined {
  const tags: string[] = [];
  const pattern = trimSlashes(structure).replace(/%([a-z_]+)%|[^\w/-]/g, (text, tag: string | undefined) => {
    if (tag === undefined) return `\\${text}`;
    tags.push(tag);
    return `(${TAG_PATTERNS.get(tag) ?? '[^/]+'})`;
  });
  const values = new RegExp(`^${pattern}$`, 'i').exec(path);
  return values ? Object.fromEntries(tags.map((tag, index) => [tag, values[index + 1]])) : undefined;
}

/** What follows a base such as `/category/`, if the path starts with it. */
export const pathUnder = (base: string, path: string): string | undefined =>
  matchStructure(`${base}%rest%`, path)?.rest;

export const lastSegment = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

const DATE_TAGS = ['year', 'monthnum', 'day', 'hour', 'minute', 'second'];

function fitsDate(date: string, values: Record<string, string | undefined>): boolean {
  const given = date.split(/[- :]/).map((part, index) => [part, values[DATE_TAGS[index] ?? '']]);
  return given.every(([part, value]) => value === undefined || Number(value) === Number(part));
}

/** As in WordPress, the date in an address must be right, and its category and author need not be. */
async function matchArticle(scope: Scope, path: string): Promise<Post | undefined> {
  const values = matchStructure(postStructure(scope.site), path);
  if (values?.post_id) {
    const post = await loadVisiblePost(scope, Number(values.post_id));
    return post?.type === 'post' ? post : undefined;
  }
  if (!values?.postname) return undefined;
  return (await postsWithSlug(scope, ['post'], values.postname)).find((post) => fitsDate(post.date, values));
}

const declaredTypes = ({ site }: Scope): PostType[] =>
  [...site.postTypes.values()].filter((type) => type.public && type.rewriteSlug !== undefined);

async function matchDeclared(scope: Scope, type: PostType, path: string): Promise<Post | undefined> {
  const base = postTypeBase(scope.site, type);
  if (!type.hierarchical) {
    const slug = matchStructure(`${base}%postname%`, path)?.postname;
    return slug === undefined ? undefined : findPostBySlug(scope, [type.name], slug);
  }
  const trail = pathUnder(base, path);
  return trail === undefined ? undefined : findPostByTrail(scope, type.name, trail);
}

/** The post, page or post of a declared type that now lives at this path. */
export async function matchPost(scope: Scope, path: string): Promise<Post | undefined> {
  const found = await Promise.all([
    ...declaredTypes(scope).map((type) => matchDeclared(scope, type, path)),
    findPostByTrail(scope, 'page', pathUnder(rootOf(scope.site), path) ?? path),
    matchArticle(scope, path),
  ]);
  return found.find((post) => post !== undefined);
}

/** An attachment's page lies under its parent's, or at the top if it has none. */
export async function matchAttachment(scope: Scope, path: string): Promise<Post | undefined> {
  const candidates = await postsWithSlug(scope, ['attachment'], lastSegment(path));
  if (!path.includes('/') || candidates.length === 0) return candidates[0];
  const parent = await matchPost(scope, path.replace(/(\/attachment)?\/[^/]+$/, ''));
  return candidates.find((attachment) => attachment.parentId === parent?.id);
}

/** The post that WordPress would redirect to, because it once had this slug or this date. */
export async function matchMovedPost(scope: Scope, path: string): Promise<Post | undefined> {
  for (const type of declaredTypes(scope).filter(({ hierarchical }) => !hierarchical)) {
    const slug = matchStructure(`${postTypeBase(scope.site, type)}%postname%`, path)?.postname;
    const [post] = slug === undefined ? [] : await postsWithOldSlug(scope, [type.name], slug);
    if (post) return post;
  }
  const values = matchStructure(postStructure(scope.site), path);
  if (!values?.postname) return undefined;
  const slug = values.postname;
  for (const post of (
    await Promise.all([postsWithOldSlug(scope, ['post'], slug), postsWithSlug(scope, ['post'], slug)])
  ).flat()) {
    const dates = [post.date, ...(await loadMeta(scope, 'post', post.id)).all('_wp_old_date')];
    if (dates.some((date) => fitsDate(date, values))) return post;
  }
  return undefined;
}
