import type { Comment, Post, Term, User } from '../../db/rows.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import type { Scope } from '../../store/scope.js';
import { loadVisiblePost } from '../find/visible-posts.js';
import { findPostBySlug, findPostByTrail } from '../read/find-post.js';
import { loadVisibleComment } from '../read/visible-comments.js';
import { findTerm } from '../read/visible-terms.js';
import { findUser } from '../read/visible-users.js';
import { archivePath } from './archive-link.js';
import { lastSegment, matchAttachment, matchMovedPost, matchPost, matchStructure, pathUnder } from './match-post.js';
import { matchQuery } from './match-query.js';
import { authorBase, decodePath, frontPageId, postsPageId, taxonomyBase, trimSlashes } from './routes.js';

/** What an address can show. A post type stands for its archive. */
export type Located = Post | Term | User | Comment | PostType;

interface Address {
  /** Decoded, without the site's own folder and the slashes at its ends. */
  readonly path: string;
  readonly query: URLSearchParams;
  readonly fragment: string;
}

const LONGEST_ADDRESS = 2000;
const withoutWww = (host: string): string => host.toLowerCase().replace(/^www\./, '');

/** The ways to read an address: a path may or may not start with the site's folder. One on another host has none. */
function readingsOf(site: Site, given: string): Address[] {
  if (given.length > LONGEST_ADDRESS || /\0|%00/.test(given)) return [];
  const [, host, whole = '', search = '', fragment = ''] =
    /^(?:(?:https?:)?\/\/([^/?#]+))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/is.exec(given.trim()) ?? [];
  const [, homeHost = '', homePath = ''] = /^(?:\w+:)?\/\/([^/]+)(.*)$/.exec(site.home) ?? [];
  if (host !== undefined && withoutWww(host) !== withoutWww(homeHost)) return [];

  const path = trimSlashes(decodePath(whole).replace(/\/{2,}/g, '/'));
  const folder = trimSlashes(decodePath(homePath));
  const inFolder = folder !== '' && `${path}/`.startsWith(`${folder}/`) ? [path.slice(folder.length + 1)] : [];
  // A `uri` leaves the folder out, and a `link` has it.
  const paths = host === undefined ? [path, ...inFolder] : [...inFolder, path];
  return paths.map((each) => ({
    path: each === 'index.php' ? '' : each,
    query: new URLSearchParams(search),
    fragment,
  }));
}

/** The first thing that one of the attempts finds. The later ones are not made. */
async function firstOf<Found>(
  attempts: readonly (() => Promise<Found | undefined> | undefined)[],
): Promise<Found | undefined> {
  for (const attempt of attempts) {
    const found = await attempt();
    if (found) return found;
  }
  return undefined;
}

/** The archive of a term, an author or a post type. WordPress tries these before any post. */
function matchArchive(scope: Scope, path: string): Promise<Located | undefined> {
  const { site } = scope;
  const author = matchStructure(`${authorBase(site)}%author%`, path)?.author;
  const ofTaxonomies = [...site.taxonomies.values()].flatMap((taxonomy) => {
    const trail = taxonomy.public ? pathUnder(taxonomyBase(site, taxonomy), path) : undefined;
    return trail === undefined ? [] : [() => findTerm(scope, taxonomy.name, 'slug', lastSegment(trail))];
  });
  const ofTypes = [...site.postTypes.values()]
    .filter((type) => type.hasArchive)
    .map(
      (type) => async () =>
        trimSlashes(decodePath((await archivePath(scope, type)) ?? '')) === path ? type : undefined,
    );
  return firstOf<Located>([...ofTypes, ...ofTaxonomies, () => (author ? findUser(scope, 'slug', author) : undefined)]);
}

/** With `/%category%/%postname%/`, WordPress also serves a category without its base. */
function matchBareCategory(scope: Scope, path: string): Promise<Term | undefined> | undefined {
  const [start, rest] = scope.site.option('permalink_structure').split('%category%');
  const trail = rest === undefined ? undefined : matchStructure(`${start ?? ''}%category%`, path)?.category;
  return trail === undefined ? undefined : findTerm(scope, 'category', 'slug', lastSegment(trail));
}

/** Later pages of an archive, of a post or of its comments, and feeds and embeds, all belong to what they continue. */
const CONTINUATION = /(?:^|\/)(?:page\/\d+|comment-page-\d+|embed|feed(?:\/\w+)?)$|\/\d+$/;

function matchPath(scope: Scope, path: string, postsOnly: boolean): Promise<Located | undefined> {
  const { site } = scope;
  if (path === '') {
    return frontPageId(site) ? loadVisiblePost(scope, frontPageId(site)) : Promise.resolve(site.postTypes.get('post'));
  }
  return firstOf<Located>([
    () => (postsOnly ? undefined : matchArchive(scope, path)),
    () => matchPost(scope, path),
    () => matchAttachment(scope, path),
    () => matchMovedPost(scope, path),
    () => (postsOnly ? undefined : matchBareCategory(scope, path)),
  ]);
}

function match(scope: Scope, address: string, postsOnly: boolean): Promise<Located | undefined> {
  const readings = readingsOf(scope.site, address);
  const commentId = postsOnly ? undefined : /^comment-(\d{1,15})$/.exec(readings[0]?.fragment ?? '')?.[1];
  const continued = readings.filter(({ path }) => CONTINUATION.test(path));
  return firstOf<Located>([
    () => (commentId ? loadVisibleComment(scope, Number(commentId)) : undefined),
    ...readings.map(
      ({ path, query }) =>
        () =>
          matchQuery(scope, query) ?? matchPath(scope, path, postsOnly),
    ),
    ...continued.map(
      ({ path }) =>
        () =>
          matchPath(scope, path.replace(CONTINUATION, ''), postsOnly),
    ),
  ]);
}

const asPost = (found: Located | undefined): Post | undefined => (found && 'mimeType' in found ? found : undefined);

/** What the site shows the viewer at an address, which may be a full one or only its path. */
export async function locate(scope: Scope, address: string): Promise<Located | undefined> {
  const { site } = scope;
  const found = await match(scope, address, false);
  const id = asPost(found)?.id;
  return id === postsPageId(site) && id !== frontPageId(site) ? site.postTypes.get('post') : found;
}

/** The post at an address. When its type is known, its slug, or its trail of slugs, will do as well. */
export async function locatePost(scope: Scope, address: string, type?: string): Promise<Post | undefined> {
  const post = asPost(await match(scope, address, true));
  if (type === undefined || post?.type === type) return post;
  const path = readingsOf(scope.site, address)[0]?.path;
  if (!path) return undefined;
  if (scope.site.postTypes.get(type)?.hierarchical) return findPostByTrail(scope, type, path);
  return path.includes('/') ? undefined : findPostBySlug(scope, [type], path);
}
