import { Readable } from 'node:stream';
import { notFound } from '../errors.js';
import { keyOfUrl } from '../images/urls.js';
import { findRendition } from '../media/renditions/find-rendition.js';
import { parseRendition, type RenditionRequest } from '../media/renditions/rendition-url.js';
import { findPublicFile } from '../media/serving/public-file.js';
import { rateLimit } from '../users/rate-limit.js';
import type { Exchange, Route } from './route.js';
import { fileResponse, type ServedFile } from './uploads/file-response.js';

/** Everything under `/wp-content/uploads/`. */
export const serveUploads: Route = async (exchange) => {
  const { request, url, scope } = exchange;
  if (!['GET', 'HEAD'].includes(request.method)) {
    return new Response(null, { status: 405, headers: { allow: 'GET, HEAD' } });
  }
  const key = keyOfUrl(url.pathname) ?? '';
  const wanted = parseRendition(scope, key, url.searchParams);
  const file = await (wanted ? rendition(exchange, wanted) : upload(exchange, key));
  if (!file) throw notFound(`There is no file at ${url.pathname}.`);
  return fileResponse(request, file);
};

async function upload({ scope }: Exchange, key: string): Promise<ServedFile | undefined> {
  const file = await findPublicFile(scope, key);
  // Not for ever: regenerating replaces a size, and a deleted file's name can be taken again.
  const cacheControl = 'public, max-age=86400';
  return file && { ...file, cacheControl, open: (range) => scope.services.storage.read(key, range) };
}

async function rendition({ scope, client }: Exchange, wanted: RenditionRequest): Promise<ServedFile | undefined> {
  const found = await findRendition(scope, wanted, () => rateLimit(scope, 'renditions', client));
  if (!found) return undefined;
  const facts = { mimeType: `image/${wanted.format}`, cacheControl: 'public, max-age=31536000, immutable' };
  if ('key' in found) return { ...found, ...facts, open: (range) => scope.services.storage.read(found.key, range) };
  const { bytes } = found;
  return {
    ...facts,
    size: bytes.length,
    modified: new Date(),
    open: (range) => Promise.resolve(Readable.from([range ? bytes.subarray(range.start, range.end + 1) : bytes])),
  };
}
