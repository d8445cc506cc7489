import { PressgateError } from '../../errors.js';

const tooLarge = (most: number): PressgateError =>
  new PressgateError('LIMIT_EXCEEDED', `The request's body is larger than ${most} bytes (limits.bodyBytes).`, {
    limit: 'limits.bodyBytes',
    maximum: most,
    status: 413,
  });

/** Refuses a body past the limit. Uploads have a limit of their own, which applies as they stream in. */
export function limitBody(request: Request, url: URL, most: number): Request | Promise<Request> {
  const { method, headers } = request;
  if (method === 'GET' || method === 'HEAD' || isUpload(headers, url)) return request;
  const length = headers.get('content-length');
  if (length === null) return readUpTo(request, most);
  if (Number(length) > most) throw tooLarge(most);
  return request;
}

/** A multipart form, or a file sent as the whole body to the REST API's media route. */
function isUpload(headers: Headers, { pathname, searchParams }: URL): boolean {
  const type = headers.get('content-type') ?? '';
  if (/^multipart\/form-data\s*;/i.test(type)) return true;
  if (!headers.has('content-disposition') || /json|urlencoded/i.test(type) || pathname === '/graphql') return false;
  return /^(\/wp-json)?\/wp\/v2\/media\/?$/.test(searchParams.get('rest_route') ?? pathname);
}

async function readUpTo(request: Request, most: number): Promise<Request> {
  const { url, method, headers, signal, body } = request;
  if (!body) return request;
  // Cancelling the stream would close the connection before the refusal is sent.
  const reader = (body as ReadableStream<Uint8Array>).getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    if ((size += read.value.byteLength) > most) throw tooLarge(most);
    chunks.push(read.value);
  }
  return new Request(url, { method, headers: [...headers], signal, body: Buffer.concat(chunks) });
}
