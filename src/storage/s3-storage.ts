import type { IncomingMessage } from 'node:http';
import { text } from 'node:stream/consumers';
import { decodeXML } from 'entities';
import { lookup } from 'mime-types';
import { sendToS3, unusable, type S3Credentials, type S3Request } from './s3-request.js';
import { checkKey, type Storage, type StoredFile } from './storage.js';

export interface S3Options extends S3Credentials {
  /** The bucket's address, without a trailing slash. */
  readonly url: string;
  /** The folder of the bucket that stands for the uploads folder. */
  readonly prefix: string;
}

export function createS3Storage({ url, prefix: folder, ...credentials }: S3Options): Storage {
  const prefix = asFolder(folder);

  async function send(key: string, request: Omit<S3Request, 'url'>): Promise<IncomingMessage | undefined> {
    const path = (prefix + checkKey(key)).split('/').map(escape).join('/');
    return sendToS3(credentials, { ...request, url: `${url}/${path}` });
  }

  return {
    async put(key, body) {
      const [content, size] = 'stream' in body ? [body.stream, body.size] : [body, body.byteLength];
      const headers = { 'content-length': String(size), 'content-type': lookup(key) || 'application/octet-stream' };
      found(await send(key, { method: 'PUT', headers, body: content })).resume();
    },
    async stat(key) {
      const headers = (await send(key, { method: 'HEAD' }))?.resume().headers;
      return (
        headers && { key, size: Number(headers['content-length']), modified: new Date(headers['last-modified'] ?? 0) }
      );
    },
    read: (key, range) =>
      send(key, { method: 'GET', headers: range && { range: `bytes=${range.start}-${range.end}` } }),
    async remove(key) {
      (await send(key, { method: 'DELETE' }))?.resume();
    },
    async *list(under = '') {
      // The first version of the listing call is the one that every S3-compatible service has.
      for (let marker = '', more = true; more;) {
        const query = `prefix=${escape(prefix + asFolder(under))}${marker && `&marker=${escape(marker)}`}`;
        const page = await text(found(await sendToS3(credentials, { method: 'GET', url: `${url}/?${query}` })));
        if (!page.includes('<ListBucketResult')) throw unusable('its answer is not the listing of a bucket');
        const objects = (page.match(/<Contents>.*?<\/Contents>/gs) ?? []).map(parseObject);
        for (const object of objects) {
          if (!object.key.endsWith('/')) yield { ...object, key: object.key.slice(prefix.length) };
        }
        // A page can be empty and still not the last, as where a versioned bucket has many deleted files.
        const next = element(page, 'NextMarker') || (objects.at(-1)?.key ?? marker);
        more = element(page, 'IsTruncated') === 'true';
        if (more && next === marker) throw unusable('its listing breaks off');
        marker = next;
      }
    },
  };
}

function found(response: IncomingMessage | undefined): IncomingMessage {
  if (response) return response;
  throw unusable('it answered 404');
}

const asFolder = (path: string): string => path.replace(/^\/+|\/+$/g, '').replace(/.$/s, '$&/');

/** Signatures are made over this stricter form of percent-encoding. */
const escape = (part: string): string =>
  encodeURIComponent(part).replace(/[!'()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);

const element = (xml: string, name: string): string => decodeXML(new RegExp(`<${name}>([^<]*)<`).exec(xml)?.[1] ?? '');

const parseObject = (xml: string): StoredFile => ({
  key: element(xml, 'Key'),
  size: Number(element(xml, 'Size')),
  modified: new Date(element(xml, 'LastModified')),
});
