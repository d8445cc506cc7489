import type { Services } from '../../store/scope.js';
import { admits, clientAddress } from '../guard.js';
import type { Exchange, Route } from '../route.js';
import { cacheKey, hasCredentials, mayBeCached, type RequestHead } from './cache-key.js';
import { isJsonSuccess, toReply, toResponse, type Reply } from './reply.js';
import { createResponseCache } from './response-cache.js';

export interface CachedRoute {
  readonly route: Route;
  /** The stored reply to a request that `mayBeCached`, for a server that can send it without building a `Request`. */
  readonly recall: ((head: RequestHead, body: string, peer: string) => Reply | undefined) | undefined;
}

/** Puts the response cache, and the headers for caches further out, before a route. */
export function withCache(services: Services, route: Route, onLookUp: (outcome: 'hit' | 'miss') => void): CachedRoute {
  const { config, changes } = services;
  const isOn = config.env.PRESSGATE_CACHE === 'on';
  const cache = createResponseCache(changes, Math.ceil(config.cache.megabytes * 2 ** 20));

  function stored(key: string, address: string): Reply | undefined {
    const reply = cache.get(key);
    // A client past its rate limit goes on to the route, which refuses it.
    if (!reply || !admits(services, address)) return undefined;
    onLookUp('hit');
    return reply;
  }

  async function compute(exchange: Exchange): Promise<Reply | Response> {
    const { request, scope } = exchange;
    const response = await route(exchange);
    if (!isJsonSuccess(response)) return response;
    const seconds = Math.floor((scope.answer.holdsUntil - Date.now()) / 1000);
    const keeping = {
      isPublic: seconds >= 0 && !hasCredentials(request),
      cdnSeconds: Math.min(seconds, config.cache.cdnSeconds),
    };
    return toReply(response, request.method === 'GET' ? keeping : undefined);
  }

  async function throughCache(exchange: Exchange, key: string): Promise<Reply | Response> {
    if (cache.pending(key)) await cache.pending(key);
    const reply = stored(key, exchange.client.address);
    if (reply) return reply;

    onLookUp('miss');
    // The site is read again, since a write may have been delivered while this request waited.
    const { version } = changes;
    const scope = { ...services.scope(exchange.scope.viewer), log: exchange.scope.log };
    const computing = compute({ ...exchange, scope });
    if (version !== undefined) {
      const { answer } = scope;
      cache.fill(
        key,
        version,
        computing.then((result) =>
          isReply(result) && answer.holdsUntil > Date.now() ? { reply: result, ...answer } : undefined,
        ),
      );
    }
    return computing;
  }

  return {
    recall: isOn
      ? (head, body, peer) => stored(cacheKey(head, body), clientAddress(services, peer, head.headers))
      : undefined,
    async route(exchange) {
      const { request, url } = exchange;
      const head = { method: request.method, target: url.pathname + url.search, headers: request.headers };
      const useCache = isOn && mayBeCached(head);
      if (!useCache && (request.method !== 'GET' || url.pathname.startsWith('/wp-content/'))) return route(exchange);

      const body = exchange.body ?? (request.method === 'GET' ? '' : await request.clone().text());
      const result = await (useCache ? throughCache(exchange, cacheKey(head, body)) : compute(exchange));
      return isReply(result) ? toResponse(result, request.headers) : result;
    },
  };
}

const isReply = (result: Reply | Response): result is Reply => !('status' in result);
