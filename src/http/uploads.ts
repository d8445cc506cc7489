import { notFound } from '../errors.js';
import { keyOfUrl } from '../images/urls.js';
import { findPublicFile } from '../media/serving/public-file.js';
import type { Route } from './route.js';
import { fileResponse } from './uploads/file-response.js';

/** Everything under `/wp-content/uploads/`. */
export const serveUploads: Route = async ({ request, url, scope }) => {
  if (!['GET', 'HEAD'].includes(request.method)) {
    return new Response(null, { status: 405, headers: { allow: 'GET, HEAD' } });
  }
  const file = await findPublicFile(scope, keyOfUrl(url.pathname) ?? '');
  if (!file) throw notFound(`There is no file at ${url.pathname}.`);
  return fileResponse(request, {
    ...file,
    cacheControl: 'public, max-age=86400',
    open: (range) => scope.services.storage.read(file.key, range),
  });
};
