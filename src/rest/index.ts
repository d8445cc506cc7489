import { unescape as unescapePath } from 'node:querystring';
import { discardFile } from '../media/upload/receive-file.js';
import type { Client } from '../site/client.js';
import { actingAs, expireAnswer, type Scope } from '../store/scope.js';
import { authenticate } from '../users/authenticate.js';
import { allRoutes } from './all-routes.js';
import { dispatch } from './dispatch.js';
import { embed } from './embed.js';
import { nestParams, tidyRoute } from './query-string.js';
import { methodOf, readBody } from './read-request.js';
import { errorReply } from './rest-error.js';
import { reply, type RestRequest, type RestResponse } from './route.js';

const prefixOf = async (scope: Scope): Promise<string> =>
  `/${await scope.hooks.applyFilters(scope, 'rest_url_prefix', 'wp-json')}`;

/** The route that an address asks for: after `/wp-json`, or in `?rest_route=`. */
async function routeAt({ pathname, searchParams }: URL, scope: Scope): Promise<string | undefined> {
  const prefix = await prefixOf(scope);
  const path = pathname.replace(/^\/index\.php/, '') || '/';
  if (path === prefix || path.startsWith(`${prefix}/`)) return tidyRoute(unescapePath(path.slice(prefix.length)));
  const given = path === '/' ? searchParams.get('rest_route') : null;
  return given === null ? undefined : tidyRoute(given);
}

export const isRestUrl = async (url: URL, scope: Scope): Promise<boolean> => (await routeAt(url, scope)) !== undefined;

/** Answers a request to the REST API. `scope` is a visitor's: bad credentials are refused here, in WordPress's shape. */
export async function serveRest(http: Request, url: URL, scope: Scope, client: Client): Promise<Response> {
  const root = await scope.hooks.applyFilters(scope, 'rest_url', `${scope.config.publicUrl}${await prefixOf(scope)}/`);
  const query = nestParams([...url.searchParams].filter(([name]) => name !== 'rest_route'));
  let request: RestRequest = {
    method: http.method,
    route: (await routeAt(url, scope)) ?? '/',
    query,
    body: {},
    client,
    root,
  };
  let acting = scope;
  let response: RestResponse;
  try {
    const routes = await allRoutes(scope);
    let refusal: RestResponse | null = null;
    try {
      acting = actingAs(scope, await authenticate(scope, withNonce(client, url)));
    } catch (error) {
      refusal = errorReply(scope, error, { refused: 'rest_not_logged_in' });
    }
    request = { ...request, method: methodOf(http, url) };
    // A listener may judge by a header, which a cached reply would not be kept apart by.
    if (scope.hooks.has('rest_authentication_errors')) expireAnswer(scope);
    refusal = await acting.hooks.applyFilters(acting, 'rest_authentication_errors', refusal, request);
    if (!refusal) request = { ...request, ...(await readBody(acting, http)) };
    response = refusal ?? (await embed(acting, routes, request, await dispatch(acting, routes, request)));
  } catch (error) {
    response = errorReply(acting, error, { refused: 'rest_cannot_create' });
  }
  await Promise.all([...(request.files?.values() ?? [])].map(discardFile));
  return send(acting, request, response, http.method === 'HEAD');
}

function withNonce(client: Client, url: URL): Client {
  const nonce = url.searchParams.get('_wpnonce');
  if (nonce === null) return client;
  const headers = new Headers([...client.headers]);
  headers.set('x-wp-nonce', encodeURIComponent(nonce));
  return { ...client, headers };
}

async function send(scope: Scope, request: RestRequest, answer: RestResponse, withoutBody: boolean): Promise<Response> {
  const { hooks } = scope;
  const response =
    '_envelope' in request.query
      ? reply(await hooks.applyFilters(scope, 'rest_envelope_response', { ...answer }, answer))
      : answer;
  const headers = new Headers({
    'content-type': 'application/json; charset=UTF-8',
    'x-content-type-options': 'nosniff',
    'x-robots-tag': 'noindex',
    link: `<${request.root}>; rel="https://api.w.org/"`,
  });
  for (const [name, value] of Object.entries(response.headers)) headers.set(name, value);
  if (await hooks.applyFilters(scope, 'rest_send_nocache_headers', scope.viewer.user !== null)) {
    headers.set('cache-control', 'no-cache, must-revalidate, max-age=0, no-store, private');
  }
  const served = await hooks.applyFilters(scope, 'rest_pre_serve_request', null, response, request);
  if (served) return served;
  const body = await hooks.applyFilters(scope, 'rest_pre_echo_response', response.body, request);
  const json = JSON.stringify(body ?? null, null, '_pretty' in request.query ? 4 : 0);
  return new Response(withoutBody || response.status === 204 ? null : json, { status: response.status, headers });
}

/** A failure from before `serveRest` was reached, such as the rate limit, in WordPress's shape. */
export function restRefusal(scope: Scope, error: unknown): Response {
  const { status, headers, body } = errorReply(scope, error);
  return Response.json(body, { status, headers });
}
