import type { GraphQLSchema } from 'graphql';
import { menuLocationsOf } from '../content/read/menu-locations.js';
import type { Contribution } from '../plugins/contribution.js';
import type { Site } from '../site/site.js';
import { createBuilder } from './builder.js';
import { defineAccounts } from './accounts/index.js';
import { defineContent } from './content/index.js';
import { defineDeletion } from './deletion/index.js';
import { defineFederation } from './federation/index.js';
import { defineMedia } from './media/index.js';
import { defineContentMutations } from './mutations/index.js';
import { definePlugins } from './plugins/index.js';
import { pluginBuilder } from './plugins/plugin-builder.js';
import { defineShop } from './shop/index.js';
import { defineSubscriptions } from './subscriptions/index.js';
import { defineWpQuery } from './wp-query/index.js';

const PARTS = [
  defineContent,
  defineWpQuery,
  defineMedia,
  defineShop,
  defineContentMutations,
  defineDeletion,
  defineAccounts,
  definePlugins,
  defineSubscriptions,
  defineFederation,
];

export function createSchema(site: Site, plugins: readonly Contribution[] = []): GraphQLSchema {
  const builder = createBuilder();
  builder.mutationType({ name: 'RootMutation', description: 'Everything that can be changed.' });
  for (const define of PARTS) define({ builder, site });
  for (const { slug, schemaParts } of plugins)
    for (const define of schemaParts) define(pluginBuilder(builder, slug), site);
  return builder.toSchema({ sortSchema: false });
}

/** Two sites with the same key have the same schema. */
export const schemaKey = (site: Site, plugins: readonly Contribution[]): string =>
  JSON.stringify([
    plugins.filter(({ schemaParts }) => schemaParts.length > 0).map(({ slug }) => slug),
    [...site.postTypes],
    [...site.taxonomies],
    [...site.roles.keys()],
    site.imageSizes,
    [...menuLocationsOf(site).keys()],
    site.publicMetaKeys,
  ]);
