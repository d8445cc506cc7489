import { isUtf8 } from 'node:buffer';
import { unescape } from 'node:querystring';
import { messageOf } from '../errors.js';
import { readForm } from '../media/upload/read-form.js';
import { receiveFile } from '../media/upload/receive-file.js';
import type { Scope } from '../store/scope.js';
import { nestParams } from './query-string.js';
import { RestError } from './rest-error.js';
import type { RestParams, RestRequest } from './route.js';

const READING = ['GET', 'HEAD', 'OPTIONS'];

/** The method that the client means, which one that can only POST names in `_method` or a header. */
export function methodOf({ method, headers }: Request, url: URL): string {
  const meant = (url.searchParams.get('_method') ?? headers.get('x-http-method-override') ?? method).toUpperCase();
  // WordPress allows this, and so lets a link or an image change a site.
  if (READING.includes(method) && !READING.includes(meant)) {
    throw new RestError('rest_invalid_method', `A ${method} cannot stand for a ${meant}. Send a POST.`, 405);
  }
  return meant;
}

/** The parameters and the files in a body. The caller discards the files. */
export async function readBody(scope: Scope, request: Request): Promise<Pick<RestRequest, 'body' | 'files'>> {
  const { method, headers } = request;
  if (READING.includes(method) || !request.body) return { body: {} };
  const type = headers.get('content-type') ?? '';
  if (/^multipart\/form-data/i.test(type)) {
    const { entries, files } = await readForm(scope, request);
    return { body: nestParams(entries), files };
  }
  const disposition = headers.get('content-disposition');
  if (disposition !== null) {
    const file = await receiveFile(
      scope,
      fileNameIn(disposition),
      request.body as unknown as AsyncIterable<Uint8Array>,
    );
    return { body: {}, files: new Map([['file', file]]) };
  }
  if (/^application\/x-www-form-urlencoded/i.test(type)) {
    return { body: nestParams(new URLSearchParams(await request.text())) };
  }
  if (/^application\/(?:[\w.-]+\+)?json/i.test(type)) return { body: parseJson(await request.text()) };
  if ((await request.arrayBuffer()).byteLength === 0) return { body: {} };
  const message = 'Send a body as application/json or as a form, or a file with its name in Content-Disposition.';
  throw new RestError(
    /^(?:text\/|$)/i.test(type) ? 'rest_invalid_body' : 'rest_upload_no_content_disposition',
    message,
    400,
  );
}

function fileNameIn(disposition: string): string {
  const encoded = /filename\*\s*=\s*utf-8'[^']*'([^;\s]+)/i.exec(disposition)?.[1];
  if (encoded) return unescape(encoded);
  const [, quoted, bare] = /filename\s*=\s*(?:"([^"]+)"|([^;"]+))/i.exec(disposition) ?? [];
  const name = quoted ?? bare?.trim();
  if (!name) {
    const message = 'Name the file like this: Content-Disposition: attachment; filename="photo.jpg".';
    throw new RestError('rest_upload_invalid_disposition', message, 400);
  }
  // A header's bytes are read as Latin-1, while most clients mean UTF-8.
  const bytes = Buffer.from(name, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : name;
}

function parseJson(text: string): RestParams {
  let body: unknown;
  try {
    body = text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    throw new RestError('rest_invalid_json', `The body is not valid JSON: ${messageOf(error)}.`, 400);
  }
  if (typeof body !== 'object') throw new RestError('rest_invalid_json', 'The body must be a JSON object.', 400);
  return { ...body };
}
