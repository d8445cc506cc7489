import type { Scope } from '../../store/scope.js';
import { isFileDeleted } from '../file-lookups.js';
import { REFERENCE_COLUMNS, type ReferenceRow } from '../index/reference-rows.js';
import type { Finding } from './finding.js';

const BATCH = 500;
const UPLOAD = /^(?:\/\/([^/]+))?(?:\/[^/]+)*?\/?wp-content\/uploads\/(.+)$/;

/** Certain references to an ID that nothing has, or to a file of this site that is not there. Revisions are left out. */
export async function* brokenReferences(scope: Scope): AsyncGenerator<Finding> {
  const { sql } = scope;
  const current = sql`certain and not (holder_kind = 'post' and exists (select from posts where id = r.holder_id and type = 'revision'))`;
  const found = (row: ReferenceRow, path: string | null): Finding => ({
    problem: 'BROKEN_REFERENCE',
    mediaItemId: row.targetId,
    path,
    bytes: 0,
    detail: `${row.holderKind} ${row.holderName || row.holderId}, ${row.field}`,
  });

  const byId = await sql<ReferenceRow[]>`
    select ${sql(REFERENCE_COLUMNS)} from media_references r
    where target_id is not null and kind <> 'ATTACHED' and ${current} and not exists (select from posts where id = r.target_id)
    order by target_id, holder_kind, holder_id`;
  for (const row of byId) yield found(row, null);

  for (let after: { family: string; path: string } | undefined = { family: '', path: '' }; after;) {
    const batch: { family: string; path: string }[] = await sql<{ family: string; path: string }[]>`
      select distinct family, path from media_references
      where family is not null and (family, path) > (${after.family}::text, ${after.path}::text) order by family, path limit ${BATCH}`;
    const keys = await Promise.all(batch.map(({ path }) => missingKey(scope, path)));
    for (const [index, { family, path }] of batch.entries()) {
      const key = keys[index];
      if (!key) continue;
      const rows = await sql<ReferenceRow[]>`
        select ${sql(REFERENCE_COLUMNS)} from media_references r
        where family = ${family} and path = ${path} and ${current} order by holder_kind, holder_id`;
      for (const row of rows) yield found(row, key);
    }
    scope.loaders.clear();
    after = batch.at(-1);
  }
}

/** The storage key that an address on this site names, if nothing would be served for it. */
async function missingKey(scope: Scope, path: string): Promise<string | undefined> {
  const [, host, key] = UPLOAD.exec(path) ?? [];
  if (!key || key.split('/').includes('..')) return undefined;
  const own = [scope.site.home, scope.site.option('siteurl'), scope.config.publicUrl];
  if (host && !own.some((address) => URL.canParse(address) && bare(new URL(address).hostname) === bare(host)))
    return undefined;
  return (await isFileDeleted(scope, key)) || !(await scope.services.storage.stat(key)) ? key : undefined;
}

const bare = (host: string): string => host.toLowerCase().replace(/^www\./, '');
