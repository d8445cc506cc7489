import { z } from 'zod';
import type { Scope } from '../store/scope.js';
import { describeRoute } from './describe.js';
import { pickFields } from './pick-fields.js';
import { errorReply, invalidParams, RestError } from './rest-error.js';
import {
  reply,
  type RestEndpoint,
  type RestParams,
  type RestRequest,
  type RestResponse,
  type RestRoute,
} from './route.js';

export interface Match {
  readonly route: RestRoute;
  readonly endpoint: RestEndpoint;
  /** What the pattern's named groups caught. */
  readonly path: RestParams;
}

/** Answers one request, whether it came over HTTP, in a batch or from a link. It does not throw refusals. */
export async function dispatch(
  scope: Scope,
  routes: readonly RestRoute[],
  request: RestRequest,
): Promise<RestResponse> {
  let response: RestResponse;
  try {
    response =
      (await scope.hooks.applyFilters(scope, 'rest_pre_dispatch', null, request)) ??
      (await routed(scope, routes, request));
  } catch (error) {
    response = errorReply(scope, error);
  }
  return pickFields(await scope.hooks.applyFilters(scope, 'rest_post_dispatch', response, request), request);
}

async function routed(scope: Scope, routes: readonly RestRoute[], request: RestRequest): Promise<RestResponse> {
  if (request.method === 'OPTIONS') {
    const [found] = candidates(routes, request);
    if (found) {
      const allow = found.route.endpoints.flatMap(({ methods }) => methods).join(', ');
      return reply(await describeRoute(scope, found.route, request), 200, { Allow: allow });
    }
  }
  const { hooks } = scope;
  const match = matchRoute(routes, request);
  const { route, endpoint } = match;
  const checked = await checkParams(scope, match, request);
  const refusal = checked instanceof RestError ? errorReply(scope, checked) : null;
  let response: RestResponse;
  try {
    response =
      (await hooks.applyFilters(scope, 'rest_request_before_callbacks', refusal, endpoint, request)) ??
      refusal ??
      (await hooks.applyFilters(scope, 'rest_dispatch_request', null, request, route.pattern, endpoint)) ??
      (await endpoint.handle(checked as RestParams, request, scope));
  } catch (error) {
    response = errorReply(scope, error, endpoint.codes);
  }
  return hooks.applyFilters(scope, 'rest_request_after_callbacks', response, endpoint, request);
}

function* candidates(routes: readonly RestRoute[], request: RestRequest): Generator<Omit<Match, 'endpoint'>> {
  const lowered = request.route.toLowerCase();
  for (const route of routes) {
    // Most patterns can be ruled out by their fixed start, without compiling them.
    if (!lowered.startsWith(/^[\w/-]*(?![?*{])/.exec(route.pattern)?.[0].toLowerCase() ?? '')) continue;
    const found = new RegExp(`^${route.pattern.replaceAll('(?P<', '(?<')}$`, 'i').exec(request.route);
    if (found) yield { route, path: { ...found.groups } };
  }
}

export function matchRoute(routes: readonly RestRoute[], request: RestRequest): Match {
  const method = request.method === 'HEAD' ? 'GET' : request.method;
  for (const found of candidates(routes, request)) {
    const endpoint = found.route.endpoints.find(({ methods }) => methods.includes(method));
    if (endpoint) return { ...found, endpoint };
  }
  throw new RestError('rest_no_route', `No route matches ${request.method} ${request.route}.`, 404);
}

/** The endpoint's parameters in their types, or what is wrong with them. */
export async function checkParams(
  scope: Scope,
  { endpoint, path }: Match,
  request: RestRequest,
): Promise<RestParams | RestError> {
  // The path comes first, unlike in WordPress, so that a body's `id` cannot turn a request to another post.
  const order = await scope.hooks.applyFilters(
    scope,
    'rest_request_parameter_order',
    ['path', 'body', 'query'],
    request,
  );
  const sources = order.map((name) => (name === 'path' ? path : request[name]));
  const params: Record<string, unknown> = {};
  const problems: Record<string, string> = {};
  const missing: string[] = [];
  for (const [name, schema] of Object.entries(endpoint.args)) {
    const given = sources.find((source) => Object.hasOwn(source, name) && source[name] != null)?.[name];
    const { success, data, error } = z.safeParse(schema, given);
    if (success) params[name] = data;
    else if (given === undefined) missing.push(name);
    else problems[name] = `${name}: ${error.issues[0]?.message}`;
  }
  if (missing.length > 0) {
    return new RestError('rest_missing_callback_param', `Missing parameter(s): ${missing.join(', ')}`, 400, {
      params: missing,
    });
  }
  return Object.keys(problems).length > 0 ? invalidParams(problems) : params;
}
