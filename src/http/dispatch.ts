import { serveAdmin } from '../admin/index.js';
import { notFound } from '../errors.js';
import { createEndpoint } from '../graphql/create-endpoint.js';
import { actingAs, type Services } from '../store/scope.js';
import { authenticate } from '../users/authenticate.js';
import { serveMetrics } from './metrics.js';
import { serveResetPage } from './reset-page.js';
import type { Route } from './route.js';
import { serveUploads } from './uploads.js';

/** Sends each request to the door that its path names. */
export function createDispatch(services: Services, readMetrics: () => Promise<string>): Route {
  const graphql = createEndpoint(services);

  return async (exchange) => {
    const { request, url, client, scope } = exchange;
    const path = url.pathname;
    if (path === '/graphql') {
      const context = Object.assign(actingAs(scope, await authenticate(scope, client)), { client });
      return graphql(request, context, exchange.body);
    }
    if (path.startsWith('/wp-content/uploads/')) return serveUploads(exchange);
    if (path === '/wp-login.php') return serveResetPage(exchange);
    if (path === '/metrics') return serveMetrics(exchange, readMetrics);
    if (path === '/admin' || path.startsWith('/admin/')) return serveAdmin(url);
    // Loaded on first use, since many sites never ask for it.
    const { isRestUrl, serveRest } = await import('../rest/index.js');
    if (await isRestUrl(url, scope)) return serveRest(request, url, scope, client);
    if (path === '/') {
      // People go on to GraphiQL. REST clients find the API by the link.
      const link = `<${scope.config.publicUrl}/wp-json/>; rel="https://api.w.org/"`;
      return new Response(null, { headers: { link, refresh: '0; url=graphql', 'content-type': 'text/html' } });
    }
    throw notFound(`There is nothing at ${path}. The API is at /graphql.`);
  };
}
