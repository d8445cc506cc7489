import pLimit from 'p-limit';
import type { Post } from '../db/rows.js';
import { manyEach } from '../store/loader.js';
import type { Scope } from '../store/scope.js';
import { idsOf } from './lock-posts.js';
import type { DeletedMedia } from './outcome.js';

/** The files that would go with these attachments, and their sizes. A file that they share counts once. */
export async function measureMedia(scope: Scope, attachments: readonly Post[]): Promise<DeletedMedia[]> {
  if (attachments.length === 0) return [];
  const ids = idsOf(attachments);
  const rows = await scope.sql<{ id: number; path: string }[]>`
    select min(attachment_id) as id, path from attachment_files f
    where attachment_id = any(${ids}::bigint[])
      and not exists (select from attachment_files where path = f.path and attachment_id <> all(${ids}::bigint[]))
    group by path order by path`;
  const limit = pLimit(16);
  const sized = await Promise.all(
    rows.map((row) => limit(async () => ({ ...row, size: (await scope.services.storage.stat(row.path))?.size ?? 0 }))),
  );
  const each = manyEach(ids, sized, (row) => row.id);
  return attachments.map((attachment, index) => ({
    attachment,
    files: each[index]?.map((row) => row.path) ?? [],
    bytes: each[index]?.reduce((sum, row) => sum + row.size, 0) ?? 0,
  }));
}
