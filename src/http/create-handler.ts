import { randomUUID } from 'node:crypto';
import { VISITOR } from '../site/viewer.js';
import type { Services } from '../store/scope.js';
import { withCache, type CachedRoute } from './cache/cached-route.js';
import { createDispatch } from './dispatch.js';
import { errorResponse } from './error-response.js';
import { clientAddress, guard } from './guard.js';
import { checkHealth, HEALTH_PATHS } from './health.js';
import { createMetrics, type Metrics } from './metrics.js';
import type { Route } from './route.js';

export interface Handler {
  /** `peer` is the address at the other end of the connection, and `body` the request's own if it has been read. */
  (request: Request, peer?: string, body?: string): Promise<Response>;
  readonly recall: CachedRoute['recall'];
  readonly metrics: Metrics;
}

const USABLE_ID = /^[\w.:-]{1,100}$/;

/**
 * A request passes, from the outside in: the log, the cache, the guard, and then one door.
 * `readMetrics` replaces this process's own, for a worker that reports for all of them.
 */
export function createHandler({ services }: { services: Services }, readMetrics?: () => Promise<string>): Handler {
  const metrics = createMetrics(services);
  const dispatch = createDispatch(services, readMetrics ?? (() => metrics.registry.metrics()));
  const cached = withCache(services, answering(guard(services, answering(dispatch))), metrics.countLookUp);
  const route = answering(cached.route);

  async function handle(request: Request, peer = 'unknown', body?: string): Promise<Response> {
    const began = performance.now();
    const url = new URL(request.url);
    if (HEALTH_PATHS.includes(url.pathname)) return checkHealth(services, url.pathname);

    const { headers, method } = request;
    const givenId = headers.get('x-request-id') ?? '';
    const requestId = USABLE_ID.test(givenId) ? givenId : randomUUID();
    const log = services.log.child({ requestId });
    const client = { address: clientAddress(services, peer, headers), headers };
    const response = await route({ request, url, client, body, scope: { ...services.scope(VISITOR), log } });

    const milliseconds = performance.now() - began;
    response.headers.set('x-request-id', requestId);
    metrics.countRequest(url.pathname, response.status, milliseconds / 1000);
    // The query string is left out, since it may hold a password or a key.
    log.debug(
      { method, path: url.pathname, status: response.status, milliseconds: Math.round(milliseconds) },
      'Answered',
    );
    return response;
  }
  return Object.assign(handle, { recall: cached.recall, metrics });
}

function answering(route: Route): Route {
  return async (exchange) => {
    try {
      return await route(exchange);
    } catch (error) {
      return errorResponse(error, exchange.scope.log);
    }
  };
}
