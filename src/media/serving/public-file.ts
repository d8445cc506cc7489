import { text } from 'node:stream/consumers';
import { LRUCache } from 'lru-cache';
import { lookup } from 'mime-types';
import { attachmentsOfFile, isFileDeleted } from '../../deletion/file-lookups.js';
import { baseName } from '../../images/urls.js';
import { isFilePending } from '../../import/files/pending-files.js';
import type { StoredFile } from '../../storage/storage.js';
import { perApp, type Scope } from '../../store/scope.js';
import { closesFile } from './htaccess.js';

export interface PublicFile extends StoredFile {
  readonly mimeType: string;
}

// Closed even to attachments: WooCommerce's paid downloads are attachments too.
const PRIVATE_FOLDER =
  /(^|\/)(woocommerce_uploads|woocommerce_transient_files|wc-logs|wp-personal-data-exports|edd)\//i;
const SCRIPT = /\.(php\d?|phtml|phps|pht|phar|cgi|pl|py|sh|asp|aspx|jsp)$/i;
const DATED_FOLDER = /^(sites\/\d+\/)?\d{4}\/\d{2}\/[^/]+$/;
const MEDIA_TYPE = /^(image\/|audio\/|video\/|application\/(pdf|mp4)$|text\/vtt$)/;

/** The file at a key, if anyone may have it: an attachment's, or a media file in a year and month folder. */
export async function findPublicFile(scope: Scope, key: string): Promise<PublicFile | undefined> {
  if (!isPublicPath(key)) return undefined;
  const mimeType = mimeTypeOf(key);
  const [owners, isPending] = await Promise.all([attachmentsOfFile(scope, key), isFilePending(scope, key)]);
  if (isPending) return undefined;
  if (owners.length === 0) {
    if (!DATED_FOLDER.test(key) || !MEDIA_TYPE.test(mimeType) || (await isFileDeleted(scope, key))) return undefined;
  }
  const file = await scope.services.storage.stat(key);
  return file && !(await isClosed(scope, key)) ? { ...file, mimeType } : undefined;
}

/** Whether an attachment's file is in a place that is open to the public. */
export const mayServe = async (scope: Scope, key: string): Promise<boolean> =>
  isPublicPath(key) && !(await isClosed(scope, key)) && !(await isFilePending(scope, key));

function isPublicPath(key: string): boolean {
  const isPlain = key.split('/').every((part) => /^[^.\\\p{Cc}][^\\\p{Cc}]*$/u.test(part));
  return isPlain && key.length < 900 && !PRIVATE_FOLDER.test(key) && !SCRIPT.test(key);
}

const mimeTypeOf = (key: string): string =>
  /\.mp4$/i.test(key) ? 'video/mp4' : lookup(key) || 'application/octet-stream';

const htaccessFiles = perApp(({ storage, changes }) => {
  const cache = new LRUCache<string, string>({
    max: 2000,
    ttl: 60_000,
    ignoreFetchAbort: true,
    async fetchMethod(folder) {
      const stream = await storage.read(`${folder}.htaccess`);
      return stream ? text(stream) : '';
    },
  });
  changes.subscribe((list) => list.some(({ kind }) => kind === 'site') && cache.clear());
  return cache;
});

async function isClosed({ services }: Scope, key: string): Promise<boolean> {
  const folders = ['', ...[...key.matchAll(/\//g)].map(({ index }) => key.slice(0, index + 1))];
  const rules = await Promise.all(folders.map((folder) => htaccessFiles(services).fetch(folder)));
  return rules.some((htaccess) => htaccess && closesFile(htaccess, baseName(key)));
}
