import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { POST_COLUMNS, type Post } from '../db/rows.js';
import { badInput, systemCode } from '../errors.js';
import { WXR_END, WXR_START } from '../formats/wxr/write-wxr.js';
import { liftLimits } from '../import/long-transaction.js';
import { loadSite } from '../store/load-site.js';
import type { Scope } from '../store/scope.js';
import { exportHeader } from './export-header.js';
import { exportItems } from './export-items.js';
import { pagesOf } from './pages.js';
import { writeWhole } from './write-whole.js';

/** Writes the site at one moment as a WordPress export file, and returns the number of items. */
export function exportSite(scope: Scope, target: string | Writable, signal?: AbortSignal): Promise<number> {
  return scope.services.pool.begin('isolation level repeatable read read only', async (sql) => {
    await liftLimits(sql);
    const snapshot: Scope = { ...scope, sql, site: await loadSite(sql, scope.config), loaders: new Map() };
    let items = 0;

    async function* content(): AsyncGenerator<string> {
      yield WXR_START;
      yield* exportHeader(snapshot);
      for await (const posts of pagesOf<Post>(sql, 'posts', POST_COLUMNS)) {
        signal?.throwIfAborted();
        yield await exportItems({ ...snapshot, loaders: new Map() }, posts);
        items += posts.length;
      }
      yield WXR_END;
    }

    if (typeof target === 'string') await writeWhole(target, content(), { gzip: target.endsWith('.gz') });
    else
      await pipeline(content(), target, { end: false }).catch((error: unknown) => {
        throw systemCode(error) === 'EPIPE' ? badInput('The output was closed before the export was whole.') : error;
      });
    return items;
  });
}
