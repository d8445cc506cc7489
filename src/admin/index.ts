import fs from 'node:fs/promises';
import { notFound } from '../errors.js';

const TYPES: Readonly<Record<string, string>> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  svg: 'image/svg+xml',
};

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ');

/** The page's addresses are all relative, so that it also works behind a proxy that adds a path. */
const REDIRECTS: Readonly<Record<string, string>> = {
  '/admin': 'admin/media',
  '/admin/': 'media',
  '/admin/media/': '../media',
};

/** Everything under `/admin`: the files of the media library page, which then talks to `/graphql` as any client does. */
export async function serveAdmin({ pathname }: URL): Promise<Response> {
  const location = REDIRECTS[pathname];
  if (location) return new Response(null, { status: 302, headers: { location } });

  const name =
    pathname === '/admin/media' ? 'index.html' : /^\/admin\/media\/([a-z-]+\.(?:js|css|svg))$/.exec(pathname)?.[1];
  const content = name && (await fs.readFile(new URL(`page/${name}`, import.meta.url), 'utf8').catch(() => undefined));
  if (!content) throw notFound(`There is nothing at ${pathname}. The media library is at /admin/media.`);
  return new Response(content, {
    headers: {
      'content-type': TYPES[name.slice(name.indexOf('.') + 1)] ?? 'text/plain',
      'content-security-policy': POLICY,
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-cache',
    },
  });
}
