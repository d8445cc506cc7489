import type { Services } from '../store/scope.js';
import { cookieToSend } from '../users/cookie-sessions.js';
import { rateLimited } from '../users/rate-limit.js';
import { errorResponse } from './error-response.js';
import { limitBody } from './guard/body-limit.js';
import { addCorsHeaders, answerPreflight, isPreflight, refuseForms } from './guard/cross-site.js';
import { secondsToWait } from './guard/traffic-limit.js';
import type { Exchange, Route } from './route.js';

export { clientAddress } from './guard/client-address.js';

/** Counts a request that is answered without the guard, and says whether the client's allowance covered it. */
export const admits = (services: Services, address: string): boolean => secondsToWait(services, address) === 0;

/** Puts the rules that every request must pass before a route. */
export function guard(services: Services, route: Route): Route {
  const { config } = services;

  function admit(exchange: Exchange): Response | Promise<Response> {
    const { request, url, client } = exchange;
    // Preflights are not counted: a browser would hide the refusal, and its Retry-After, from the page.
    if (isPreflight(request)) return answerPreflight(request);
    const wait = secondsToWait(services, client.address);
    if (wait > 0) throw rateLimited(config, 'requests', wait);
    refuseForms(request);
    const limited = limitBody(request, url, config.limits.bodyBytes);
    return 'then' in limited ? limited.then((read) => route({ ...exchange, request: read })) : route(exchange);
  }

  return async (exchange) => {
    let response: Response;
    try {
      response = await admit(exchange);
    } catch (error) {
      response = await refusal(exchange, error);
    }
    addCorsHeaders(config.cors, exchange.request, response);
    const cookie = cookieToSend(services, exchange.client);
    if (cookie) response.headers.append('set-cookie', cookie);
    return response;
  };
}

/** REST clients read errors in WordPress's shape. */
async function refusal({ url, scope }: Exchange, error: unknown): Promise<Response> {
  if (url.pathname === '/graphql') return errorResponse(error, scope.log);
  const { isRestUrl, restRefusal } = await import('../rest/index.js');
  return (await isRestUrl(url, scope)) ? restRefusal(scope, error) : errorResponse(error, scope.log);
}
