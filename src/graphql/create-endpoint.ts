import type { GraphQLSchema } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { pluginsOf } from '../plugins/contribution.js';
import type { Site } from '../site/site.js';
import type { Services } from '../store/scope.js';
import type { Context } from './builder.js';
import { compiledOperations } from './compiled-operations.js';
import { createSchema, schemaKey } from './create-schema.js';
import { EXAMPLES } from './examples.js';
import { documentCaches } from './limits/document-caches.js';
import { maskError, maskWithRequestLog } from './mask-error.js';
import { mediaTypes } from './media-types.js';
import { multipartUploads } from './media/multipart.js';
import { persistedOperations } from './persisted-operations.js';
import { requestLimits } from './request-limits.js';
import { routeReads } from './route-reads.js';

export type GraphqlEndpoint = (request: Request, context: Context) => Response | Promise<Response>;

export function createEndpoint(services: Services): GraphqlEndpoint {
  let current: { site: Site; key: string; schema: GraphQLSchema } | undefined;

  function schemaFor({ site, config }: Context): GraphQLSchema {
    if (current?.site !== site) {
      const plugins = pluginsOf(config);
      const key = schemaKey(site, plugins);
      current = { site, key, schema: current?.key === key ? current.schema : createSchema(site, plugins) };
    }
    return current.schema;
  }

  const yoga = createYoga<Context>({
    schema: schemaFor,
    plugins: [
      multipartUploads(services),
      mediaTypes(),
      persistedOperations(services.config),
      ...requestLimits(services),
      routeReads(),
      compiledOperations(services.log),
      maskWithRequestLog(),
    ],
    parserAndValidationCache: documentCaches(),
    graphiql: { title: 'Pressgate', defaultTabs: EXAMPLES.map((query) => ({ query })) },
    // The page holds all of GraphiQL, so that it works offline. That is megabytes, so it loads when asked for.
    renderGraphiQL: async (options) => (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options),
    maskedErrors: { maskError: (error) => maskError(error, services.log) },
    maxRequestBodySize: false, // the guard and the upload parser have their own limits
    disposeOnProcessTerminate: false,
    logging: false,
    cors: false,
    landingPage: false,
  });
  return (request, context) => yoga.handleRequest(request, context);
}
