import { hash } from 'node:crypto';
import { Response as FastResponse } from '@whatwg-node/server';

/** A successful answer as the bytes to send. */
export interface Reply {
  readonly headers: Readonly<Record<string, string>>;
  readonly body: Buffer<ArrayBuffer>;
}

/** How long, and by whom, a reply may be kept. */
export interface Keeping {
  readonly isPublic: boolean;
  readonly cdnSeconds: number;
}

export function isJsonSuccess(response: Response): boolean {
  const isJson = /^application\/[\w+-]*json/.test(response.headers.get('content-type') ?? '');
  return response.status === 200 && isJson && !response.headers.has('set-cookie');
}

/** Reads a response whole. With `keeping`, as for a GET, it gains the headers that browsers and CDNs revalidate by. */
export async function toReply(response: Response, keeping?: Keeping): Promise<Reply> {
  const body = Buffer.from(await response.text());
  const headers: Record<string, string> = {
    ...Object.fromEntries(response.headers),
    'content-length': String(body.length),
  };
  if (keeping) {
    headers.etag = `"${hash('sha1', body, 'base64url')}"`;
    headers.vary = [headers.vary, 'Accept, Authorization, X-WP-Nonce'].filter(Boolean).join(', ');
    headers['cache-control'] = keeping.isPublic
      ? `public, max-age=0, s-maxage=${keeping.cdnSeconds}`
      : 'private, no-cache';
  }
  return { headers, body };
}

/** Whether the client already holds this reply. A proxy that compresses makes the tag a weak one. */
export function isUnchanged({ headers }: Reply, requestHeaders: Pick<Headers, 'get'>): boolean {
  return headers.etag !== undefined && (requestHeaders.get('if-none-match')?.includes(headers.etag) ?? false);
}

export function toResponse(reply: Reply, requestHeaders: Pick<Headers, 'get'>): Response {
  const unchanged = isUnchanged(reply, requestHeaders);
  return new FastResponse(unchanged ? null : reply.body, {
    status: unchanged ? 304 : 200,
    headers: { ...reply.headers },
  });
}
