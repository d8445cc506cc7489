import { renderGraphiQL } from '@graphql-yoga/render-graphiql';
import type { GraphQLSchema } from 'graphql';
import { createYoga } from 'graphql-yoga';
import type { Site } from '../site/site.js';
import type { Services } from '../store/scope.js';
import type { Context } from './builder.js';
import { createSchema, schemaKey } from './create-schema.js';
import { maskError } from './mask-error.js';
import { multipartUploads } from './media/multipart.js';
import { requestLimits } from './request-limits.js';

export type GraphqlEndpoint = (request: Request, context: Context) => Response | Promise<Response>;

export function createEndpoint(services: Services): GraphqlEndpoint {
  let current: { site: Site; key: string; schema: GraphQLSchema } | undefined;

  function schemaFor(site: Site): GraphQLSchema {
    if (current?.site !== site) {
      const key = schemaKey(site);
      current = { site, key, schema: current?.key === key ? current.schema : createSchema(site) };
    }
    return current.schema;
  }

  const yoga = createYoga<Context>({
    schema: ({ site }) => schemaFor(site),
    plugins: [multipartUploads(services), ...requestLimits(services)],
    maskedErrors: { maskError: (error) => maskError(error, services.log) },
    renderGraphiQL,
    logging: false,
    cors: false,
    landingPage: false,
  });
  return (request, context) => yoga.handleRequest(request, context);
}
