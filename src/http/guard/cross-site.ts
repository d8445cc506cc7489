import type { Config } from '../../config/config.js';
import { PressgateError } from '../../errors.js';

const EXPOSED = 'Retry-After, ETag, Link, X-Request-Id, X-WP-Total, X-WP-TotalPages';

export const isPreflight = ({ method, headers }: Request): boolean =>
  method === 'OPTIONS' && headers.has('access-control-request-method');

/** It allows nothing until `addCorsHeaders` has named the origin. */
export function answerPreflight({ headers }: Request): Response {
  return new Response(null, {
    status: 204,
    headers: {
      'access-control-allow-methods': 'GET, HEAD, POST, PUT, PATCH, DELETE',
      'access-control-allow-headers': headers.get('access-control-request-headers') ?? '',
      'access-control-max-age': '7200',
      vary: 'Access-Control-Request-Headers',
    },
  });
}

export function addCorsHeaders(
  { origins, credentials }: Config['cors'],
  request: Request,
  { headers }: Response,
): void {
  const origin = request.headers.get('origin');
  // A CDN may give this reply to a request from another origin, so it must hold for all or say that it varies.
  if (origins.includes('*')) headers.set('access-control-allow-origin', '*');
  else {
    headers.append('vary', 'Origin');
    if (!origin || !origins.includes(origin)) return;
    headers.set('access-control-allow-origin', origin);
    if (credentials) headers.set('access-control-allow-credentials', 'true');
  }
  if (origin) headers.set('access-control-expose-headers', EXPOSED);
}

const FORM_TYPE = /^\s*(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain|$)/i;
const SCRIPT_HEADERS = ['x-wp-nonce', 'apollo-require-preflight', 'x-apollo-operation-name', 'x-requested-with'];

/** Any page can make a browser post a form here, with no preflight. It cannot add a header to one. */
export function refuseForms({ method, headers }: Request): void {
  if (method !== 'POST' || !FORM_TYPE.test(headers.get('content-type') ?? '')) return;
  const authorization = headers.get('authorization');
  // A browser repeats Basic credentials that it remembers, but it also says where a form came from.
  if (authorization && (/^bearer /i.test(authorization) || !headers.has('origin'))) return;
  if (SCRIPT_HEADERS.some((name) => headers.has(name))) return;
  throw new PressgateError(
    'FORBIDDEN',
    'A form on another site could have sent this request. Send "Content-Type: application/json", ' +
      'or add an Authorization header or "Apollo-Require-Preflight: true".',
  );
}
