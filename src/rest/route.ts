import type { z } from 'zod';
import type { RestEndpoint, RestResponse, RestRoute } from '../hooks/catalogue/rest-types.js';
import type { Scope } from '../store/scope.js';

declare module '../hooks/catalogue/rest-types.js' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface RestScope extends Scope {}
}

export type { RestEndpoint, RestParams, RestRequest, RestResponse, RestRoute } from '../hooks/catalogue/rest-types.js';

export const EDITING = ['POST', 'PUT', 'PATCH'];
export const ID = '(?P<id>[\\d]+)';

/** Gives `handle` the types of `args`. */
export const endpoint = <Args extends z.ZodRawShape>(spec: RestEndpoint<Args>): RestEndpoint => spec;

export function route(namespace: string, path: string, endpoints: readonly RestEndpoint[]): RestRoute {
  return { namespace, pattern: `/${[namespace, path.replace(/^\//, '')].filter(Boolean).join('/')}`, endpoints };
}

export const coreRoute = (path: string, ...endpoints: RestEndpoint[]): RestRoute => route('wp/v2', path, endpoints);

export const reply = (body: unknown, status = 200, headers: RestResponse['headers'] = {}): RestResponse => ({
  status,
  headers,
  body,
});
