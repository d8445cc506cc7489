import type { GraphQLSchema } from 'graphql';
import { createYoga } from 'graphql-yoga';
import { pluginsOf } from '../plugins/contribution.js';
import type { Site } from '../site/site.js';
import type { Services } from '../store/scope.js';
import type { Context } from './builder.js';
import { compiledOperations, createCompiler } from './compiled-operations.js';
import { createSchema, schemaKey } from './create-schema.js';
import { EXAMPLES } from './examples.js';
import { documentCaches } from './limits/document-caches.js';
import { maskError, maskWithRequestLog } from './mask-error.js';
import { mediaTypes } from './media-types.js';
import { multipartUploads } from './media/multipart.js';
import { persistedOperations } from './persisted-operations.js';
import { repeatedQueries } from './repeated-queries.js';
import { createCostCheck, requestLimits } from './request-limits.js';
import { routeReads } from './route-reads.js';

/** `body` is the request's own, if it has been read. */
export type GraphqlEndpoint = (request: Request, context: Context, body?: string) => Response | Promise<Response>;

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

  const [compiler, checkCost] = [createCompiler(services.log), createCostCheck(services.config)];
  const shortcut = repeatedQueries({ schemaFor, compiler, checkCost });
  const yoga = createYoga<Context>({
    schema: schemaFor,
    plugins: [
      multipartUploads(services),
      mediaTypes(),
      persistedOperations(services.config),
      ...requestLimits(services, checkCost),
      routeReads(),
      compiledOperations(compiler),
      shortcut.plugin,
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
  // Given one context, Yoga makes it the prototype of another. Each request's scope then has a shape of its own, which
  // defeats V8's caches in every function that takes one. Given two, it copies them into a plain object.
  const handle: (request: Request, ...contexts: [Context, object]) => Response | Promise<Response> = yoga.handleRequest;
  const viaYoga: GraphqlEndpoint = (request, context) => handle(request, context, {});
  return (request, context, body) =>
    body ? shortcut.answer(request, body, context, viaYoga) : viaYoga(request, context);
}
