import type { Scope } from '../../store/scope.js';
import { loadVisiblePost } from '../find/visible-posts.js';
import { findPostBySlug, findPostByTrail } from '../read/find-post.js';
import { findTerm, isReadableTaxonomy, loadVisibleTerm } from '../read/visible-terms.js';
import { findUser, loadVisibleUser } from '../read/visible-users.js';
import { lastSegment } from './match-post.js';
import type { Located } from './locate.js';
import { trimSlashes } from './routes.js';

type Finder = (value: string) => Promise<Located | undefined>;

const byId =
  (scope: Scope, load: (scope: Scope, id: number) => Promise<Located | undefined>): Finder =>
  (value) =>
    load(scope, /^\d{1,15}$/.test(value) ? Number(value) : 0);

/** The variables of WordPress's plain addresses, the most specific first. */
function findersOf(scope: Scope, query: URLSearchParams): [variable: string, find: Finder][] {
  const { postTypes, taxonomies } = scope.site;
  const type = postTypes.get(query.get('post_type') ?? 'post');
  const termIn =
    (taxonomy: string): Finder =>
    async (trail) =>
      isReadableTaxonomy(scope, taxonomy)
        ? findTerm(scope, taxonomy, 'slug', lastSegment(trimSlashes(trail)))
        : undefined;
  const postOf =
    (name: string): Finder =>
    (trail) =>
      postTypes.get(name)?.hierarchical ? findPostByTrail(scope, name, trail) : findPostBySlug(scope, [name], trail);
  const declared = [...postTypes.values()].filter(({ rewriteSlug }) => rewriteSlug !== undefined);

  return [
    ...['p', 'page_id', 'attachment_id'].map((variable): [string, Finder] => [variable, byId(scope, loadVisiblePost)]),
    ['name', postOf(type?.name ?? 'post')],
    ['pagename', postOf('page')],
    ['attachment', postOf('attachment')],
    ...declared.map(({ name }): [string, Finder] => [name, postOf(name)]),
    ['cat', byId(scope, loadVisibleTerm)],
    ['category_name', termIn('category')],
    ['tag', termIn('post_tag')],
    ['term', termIn(query.get('taxonomy') ?? '')],
    ...[...taxonomies.keys()].map((name): [string, Finder] => [name, termIn(name)]),
    ['author', byId(scope, loadVisibleUser)],
    ['author_name', (slug) => findUser(scope, 'slug', slug)],
    ['post_type', () => Promise.resolve(type?.hasArchive || type?.name === 'post' ? type : undefined)],
  ];
}

/** What a query such as `?p=7` names. Without any of WordPress's variables, there is no promise. */
export function matchQuery(scope: Scope, query: URLSearchParams): Promise<Located | undefined> | undefined {
  if (query.size === 0) return undefined;
  const [variable = '', find] = findersOf(scope, query).find(([name]) => query.get(name)) ?? [];
  return find?.(query.get(variable) ?? '');
}
