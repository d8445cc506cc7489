/** What decides whether a request can be answered from the cache, known before its body is read. */
export interface RequestHead {
  readonly method: string;
  /** The path and the query string. */
  readonly target: string;
  readonly headers: Pick<Headers, 'get'>;
}

const MAX_BODY_BYTES = 64 * 1024;
const WORDPRESS_COOKIE = /(?:^|;\s*)(?:wordpress_|wp-postpass_)/;

export function hasCredentials({ headers }: Pick<RequestHead, 'headers'>): boolean {
  const hasHeader = headers.get('authorization') !== null || headers.get('x-wp-nonce') !== null;
  return hasHeader || WORDPRESS_COOKIE.test(headers.get('cookie') ?? '');
}

/** A visitor's request to one of the APIs, with a body small enough to be a key. */
export function mayBeCached(head: RequestHead): boolean {
  const { method, target, headers } = head;
  if (hasCredentials(head)) return false;
  if (method === 'GET') return target.startsWith('/graphql?') || target.startsWith('/wp-json/');
  const length = Number(headers.get('content-length'));
  const isJson = headers.get('content-type')?.startsWith('application/json') ?? false;
  return method === 'POST' && target === '/graphql' && isJson && length > 0 && length <= MAX_BODY_BYTES;
}

/** Everything that a visitor's reply depends on. Neither a target nor a header can hold a line break. */
export function cacheKey({ method, target, headers }: RequestHead, body: string): string {
  const override = headers.get('x-http-method-override') ?? '';
  return `${method} ${target}\n${headers.get('accept') ?? ''}\n${headers.get('origin') ?? ''}\n${override}\n${body}`;
}
