import type { App } from '../app.js';
import { notFound } from '../errors.js';
import { createEndpoint } from '../graphql/create-endpoint.js';
import { VISITOR } from '../site/viewer.js';
import { actingAs } from '../store/scope.js';
import { authenticate } from '../users/authenticate.js';
import { errorResponse } from './error-response.js';
import { clientAddress, guard } from './guard.js';
import type { Route } from './route.js';
import { serveUploads } from './uploads.js';

/** `peer` is the address at the other end of the connection. */
export type Handler = (request: Request, peer?: string) => Promise<Response>;

export function createHandler(app: App): Handler {
  const { services } = app;
  const graphql = createEndpoint(services);

  const dispatch: Route = async (exchange) => {
    const { request, url, client, scope } = exchange;
    if (url.pathname === '/graphql') {
      return graphql(request, { ...actingAs(scope, await authenticate(scope, client)), client });
    }
    if (url.pathname.startsWith('/wp-content/uploads/')) return serveUploads(exchange);
    if (url.pathname === '/health') return Response.json({ status: 'ready' });
    throw notFound(`There is nothing at ${url.pathname}. The API is at /graphql.`);
  };

  const answering = (route: Route) => async (exchange: Parameters<Route>[0]) => {
    try {
      return await route(exchange);
    } catch (error) {
      return errorResponse(error, exchange.scope.log);
    }
  };
  const route = answering(guard(services, answering(dispatch)));

  return (request, peer = 'unknown') => {
    const client = { address: clientAddress(services, peer, request.headers), headers: request.headers };
    return route({ request, url: new URL(request.url), client, scope: app.scope(VISITOR) });
  };
}
