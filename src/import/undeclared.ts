import type { Sql } from '../db/connect.js';
import type { Site } from '../site/site.js';

/** Post types and taxonomies that are stored but not public, as the config that would publish them. */
export interface Undeclared {
  readonly postTypes: Record<string, { single: string; plural: string; hierarchical?: true }>;
  readonly taxonomies: Record<string, { single: string; plural: string; hierarchical?: true; postTypes: string[] }>;
  /** Those that WordPress and WooCommerce keep to themselves, such as orders. No config is offered for them. */
  readonly internal: string[];
}

const INTERNAL =
  /^(?:wp_|shop_|acf-|customize_changeset$|oembed_cache$|user_request$|scheduled-action$|action-group$|link_category$)/;

export async function findUndeclared(sql: Sql, site: Site): Promise<Undeclared> {
  const types = await sql<{ name: string; nested: boolean }[]>`
    select p.type as name, bool_or(parent.id is not null) as nested
    from posts p left join posts parent on parent.id = p.parent_id and parent.type = p.type
    where p.type <> all(${[...site.postTypes.keys()]}::text[]) group by 1 order by 1`;
  const taxonomies = await sql<{ name: string; nested: boolean; postTypes: string[] }[]>`
    select t.taxonomy as name, bool_or(t.parent_id <> 0) as nested, array_remove(array_agg(distinct p.type), null) as post_types
    from terms t left join post_terms link on link.term_id = t.id left join posts p on p.id = link.post_id
    where t.taxonomy <> all(${[...site.taxonomies.keys()]}::text[]) group by 1 order by 1`;

  const taken = new Set(
    [...site.postTypes.values(), ...site.taxonomies.values()].flatMap(({ graphql }) => graphql?.single ?? []),
  );
  const isOffered = ({ name }: { name: string }): boolean => !INTERNAL.test(name);
  const describe = (name: string, nested: boolean): Undeclared['postTypes'][string] => ({
    ...graphqlNames(name, taken),
    ...(nested && { hierarchical: true }),
  });
  return {
    postTypes: Object.fromEntries(types.filter(isOffered).map(({ name, nested }) => [name, describe(name, nested)])),
    taxonomies: Object.fromEntries(
      taxonomies
        .filter(isOffered)
        .map(({ name, nested, postTypes }) => [name, { ...describe(name, nested), postTypes }]),
    ),
    internal: [...types, ...taxonomies].filter((entry) => !isOffered(entry)).map(({ name }) => name),
  };
}

const RESERVED = [
  'user',
  'comment',
  'menu',
  'menuItem',
  'node',
  'taxonomy',
  'avatar',
  'contentNode',
  'contentType',
  'term',
  'viewer',
];

function graphqlNames(name: string, taken: Set<string>): { single: string; plural: string } {
  const camel = name.toLowerCase().replace(/[^a-z\d]+(.?)/g, (_, first: string) => first.toUpperCase());
  let single = camel.replace(/ies$/, 'y').replace(/(?<![siuw])s$/, '');
  while (!/^[a-z]/.test(single) || taken.has(single) || RESERVED.includes(single))
    single = `custom${single.charAt(0).toUpperCase()}${single.slice(1)}`;
  taken.add(single);
  const plural = /[^aeiou]y$/.test(single)
    ? `${single.slice(0, -1)}ies`
    : /(?:[sxz]|[cs]h)$/.test(single)
      ? `${single}es`
      : `${single}s`;
  return { single, plural };
}
