import { decodeXML } from 'entities';
import { lookup } from 'mime-types';
import { downloadFromS3 } from './s3-download.js';
import { askS3, unusable, type S3Credentials, type S3Reply } from './s3-request.js';
import { checkKey, isKey, type Storage, type StoredFile } from './storage.js';

export interface S3Options extends S3Credentials {
  /** The bucket's address, without a trailing slash. */
  readonly url: string;
  /** The folder of the bucket that stands for the uploads folder. */
  readonly prefix: string;
}

const LONGEST_KEY_BYTES = 1024;

export function createS3Storage({ url, prefix: folder, ...credentials }: S3Options): Storage {
  const prefix = asFolder(folder);

  const urlOf = (key: string): string => `${url}/${(prefix + checkKey(key)).split('/').map(escape).join('/')}`;
  /** S3 calls a longer key a bad request, where we want to hear that there is no such file. */
  const mayExist = (key: string): boolean => Buffer.byteLength(prefix + key) <= LONGEST_KEY_BYTES;

  return {
    async put(key, body) {
      const size = 'open' in body ? body.size : body.byteLength;
      const headers = { 'content-length': String(size), 'content-type': lookup(key) || 'application/octet-stream' };
      found(await askS3(credentials, { method: 'PUT', url: urlOf(key), headers, body }));
    },
    async stat(key) {
      const reply = mayExist(key) ? await askS3(credentials, { method: 'HEAD', url: urlOf(key) }) : undefined;
      if (!reply) return undefined;
      const { 'content-length': size, 'last-modified': modified = 0 } = reply.headers;
      return { key, size: Number(size), modified: new Date(modified) };
    },
    read: async (key, range) => (mayExist(key) ? downloadFromS3(credentials, urlOf(key), range) : undefined),
    async remove(key) {
      if (mayExist(key)) await askS3(credentials, { method: 'DELETE', url: urlOf(key) });
    },
    async *list(under = '') {
      // The first version of the listing call is the one that every S3-compatible service has.
      for (let marker = '', more = true; more;) {
        const query = `prefix=${escape(prefix + asFolder(under))}${marker && `&marker=${escape(marker)}`}`;
        const page = found(await askS3(credentials, { method: 'GET', url: `${url}/?${query}` })).body;
        if (!page.includes('</ListBucketResult>')) throw unusable('its answer is not the listing of a bucket');
        const objects = (page.match(/<Contents>.*?<\/Contents>/gs) ?? []).map(parseObject);
        for (const object of objects) {
          // A bucket can hold names that no file has, such as `folder/` and `a//b`.
          const key = object.key.slice(prefix.length);
          if (isKey(key)) yield { ...object, key };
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

function found(reply: S3Reply | undefined): S3Reply {
  if (reply) return reply;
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
