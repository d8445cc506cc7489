import type { Post, Term } from '../db/rows.js';
import type { PostType } from '../site/post-types.js';
import type { Site } from '../site/site.js';
import type { Taxonomy } from '../site/taxonomies.js';
import type { Scope } from '../store/scope.js';
import type { RestRequest } from './route.js';

/** A link before it has an address. Its route may have a query string. */
export interface Link {
  readonly route: string;
  readonly embeddable?: boolean;
  readonly [attribute: string]: unknown;
}

/** By relation. One without links is left out. */
export type Links = Readonly<Record<string, Link | readonly Link[] | false | undefined>>;

export const embeddable = (route: string): Link => ({ route, embeddable: true });

export const restUrl = ({ root }: RestRequest, route: string): string => root + route.slice(1);

const BASES = new Map(
  Object.entries({ post: 'posts', page: 'pages', attachment: 'media', category: 'categories', post_tag: 'tags' }),
);

/** The last part of the route of a type's posts or a taxonomy's terms. */
export const restBase = ({ name }: PostType | Taxonomy): string => BASES.get(name) ?? name;

export const restTypes = (site: Site): PostType[] => [...site.postTypes.values()].filter((type) => type.public);

/** As in WordPress, formats are a field of posts, and the shop's attributes belong to the shop's own API. */
export const restTaxonomies = (site: Site, type?: string): Taxonomy[] =>
  [...site.taxonomies.values()].filter(
    ({ name, builtIn, postTypes, ...taxonomy }) =>
      taxonomy.public &&
      name !== 'post_format' &&
      !(builtIn && name.startsWith('pa_')) &&
      (!type || postTypes.includes(type)),
  );

export const typeRoute = async (scope: Scope, type: PostType): Promise<string> =>
  scope.hooks.applyFilters(scope, 'rest_route_for_post_type_items', `/wp/v2/${restBase(type)}`, type);

export const taxonomyRoute = async (scope: Scope, taxonomy: Taxonomy): Promise<string> =>
  scope.hooks.applyFilters(scope, 'rest_route_for_taxonomy_items', `/wp/v2/${restBase(taxonomy)}`, taxonomy);

export async function postRoute(scope: Scope, type: PostType, post: Post): Promise<string> {
  return scope.hooks.applyFilters(scope, 'rest_route_for_post', `${await typeRoute(scope, type)}/${post.id}`, post);
}

export async function termRoute(scope: Scope, taxonomy: Taxonomy, term: Term): Promise<string> {
  return scope.hooks.applyFilters(
    scope,
    'rest_route_for_term',
    `${await taxonomyRoute(scope, taxonomy)}/${term.id}`,
    term,
  );
}

const CURIES = [{ name: 'wp', href: 'https://api.w.org/{rel}', templated: true }];

/** The `_links` of a reply. */
export async function presentLinks(scope: Scope, request: RestRequest, links: Links): Promise<object> {
  const relations = Object.entries(links)
    .map(([relation, given]) => [relation, [given || []].flat()] as const)
    .filter(([, list]) => list.length > 0)
    .map(
      ([relation, list]) =>
        [relation, list.map(({ route, ...rest }) => ({ ...rest, href: restUrl(request, route) }))] as const,
    );
  const hasCuries = relations.some(([relation]) => relation.includes(':'));
  const curies = hasCuries ? await scope.hooks.applyFilters(scope, 'rest_response_link_curies', CURIES) : undefined;
  return { ...Object.fromEntries(relations), curies };
}
