import type { GraphQLSchema } from 'graphql';
import type { Site } from '../site/site.js';
import { createBuilder } from './builder.js';
import { defineAccounts } from './accounts/index.js';
import { defineContent } from './content/index.js';
import { defineDeletion } from './deletion/index.js';
import { defineFederation } from './federation/index.js';
import { defineMedia } from './media/index.js';
import { defineContentMutations } from './mutations/index.js';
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
  defineSubscriptions,
  defineFederation,
];

export function createSchema(site: Site): GraphQLSchema {
  const builder = createBuilder();
  builder.mutationType({ name: 'RootMutation', description: 'Everything that can be changed.' });
  for (const define of PARTS) define({ builder, site });
  return builder.toSchema();
}

/** Two sites with the same key have the same schema. */
export const schemaKey = (site: Site): string =>
  JSON.stringify([
    [...site.postTypes],
    [...site.taxonomies],
    [...site.roles.keys()],
    site.imageSizes,
    site.menuLocations,
    site.publicMetaKeys,
  ]);
