import type { Sql } from '../../db/connect.js';
import { attachmentsOfFile } from '../../deletion/file-lookups.js';
import type { RunStep } from '../../images/make-sizes.js';
import { makeRendition } from '../../images/rendition.js';
import type { Storage, StoredFile } from '../../storage/storage.js';
import { perApp, type Scope } from '../../store/scope.js';
import { openStoredPicture, withImageTurn } from '../image-work.js';
import { mayServe } from '../serving/public-file.js';
import type { RenditionRequest } from './rendition-url.js';

/** A stored file, or the bytes of one that was not stored because its image has too many. */
export type Rendition = StoredFile | { readonly bytes: Buffer };

const inFlight = perApp(() => new Map<string, Promise<Rendition | undefined>>());

/** Makes a rendition once, however many requests and servers ask at the same time. None for a deleted attachment. */
export async function findRendition(
  scope: Scope,
  request: RenditionRequest,
  beforeMaking: () => Promise<unknown>,
): Promise<Rendition | undefined> {
  const { id, file, signature, format } = request;
  if (!(await attachmentsOfFile(scope, file)).includes(id) || !(await mayServe(scope, file))) return undefined;
  const key = `${folderOf(id)}/${signature}.${format}`;
  const making = inFlight(scope.services);
  const known = (await making.get(key)) ?? (await scope.services.storage.stat(key));
  if (known) return known;

  await beforeMaking();
  if (!making.has(key)) {
    const made = withImageTurn(scope, async (run) => {
      const { rendition } = await scope.services.pool.begin(async (sql) => ({
        rendition: await makeOnce(scope, sql, key, request, run),
      }));
      return rendition;
    });
    making.set(
      key,
      made.finally(() => making.delete(key)),
    );
  }
  return making.get(key);
}

const folderOf = (id: number): string => `.renditions/${id}`;

async function makeOnce(
  scope: Scope,
  sql: Sql,
  key: string,
  request: RenditionRequest,
  run: RunStep,
): Promise<Rendition | undefined> {
  const { storage } = scope.services;
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:rendition'), hashtext(${key}))`;
  const madeElsewhere = await storage.stat(key);
  if (madeElsewhere) return madeElsewhere;

  const picture = await openStoredPicture(scope, request.file, run);
  const { bytes } = await run(() => makeRendition(picture, request));
  scope.log.debug({ key }, 'Made a rendition');
  // Anyone can have an address signed, so what is kept of each image is bounded.
  if ((await countFiles(storage, folderOf(request.id))) >= scope.config.media.maxRenditionsPerImage) return { bytes };

  // A deletion waits for this lock, so its job cannot empty the folder before the file is in it.
  if ((await sql`select from posts where id = ${request.id} for key share`).length === 0) return undefined;
  await storage.put(key, bytes);
  return storage.stat(key);
}

async function countFiles(storage: Storage, folder: string): Promise<number> {
  const files = storage.list(folder)[Symbol.asyncIterator]();
  let count = 0;
  while (!(await files.next()).done) count++;
  return count;
}
