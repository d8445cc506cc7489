import { attachmentFiles, FILE_META_KEYS } from '../../references/attachment-files.js';
import { fileFamily } from '../../references/file-family.js';
import { chunksOf } from '../../store/chunks.js';
import { changedPostIds, type Derivation } from '../../store/derivation.js';
import { inLanes, mapInTurns } from '../../store/in-lanes.js';
import { manyEach } from '../../store/loader.js';
import { metaOf } from '../../store/meta.js';
import type { Writer } from '../../store/write.js';
import type { ScannedMeta } from './scan-stored.js';

const BATCH = 250;

/** A row of `attachment_files`. */
export interface FileRow {
  readonly id: number;
  readonly path: string;
  readonly family: string;
}

export const FILE_TABLE = 'attachment_files (attachment_id, path, family)';

/** Keeps `attachment_files`: which files belong to which attachment. */
export const fileIndex: Derivation = {
  async refresh(tx, changes) {
    const ids = changedPostIds(changes, ['attachment']);
    if (ids.length === 0) return;
    await tx.sql`delete from attachment_files where attachment_id = any(${ids}::bigint[])`;
    await indexFiles(tx, ids);
  },
  async rebuild(tx) {
    await tx.sql`delete from attachment_files`;
    const all = await tx.sql<{ id: number }[]>`select id from posts where type = 'attachment' order by id`;
    const ids = all.map(({ id }) => id);
    await inLanes(chunksOf(ids, BATCH), (batch) => indexFiles(tx, batch));
  },
};

/** The files of these attachments. `meta` has the oldest rows first, and may hold those of other posts. */
export async function fileRowsOf(ids: readonly number[], meta: readonly ScannedMeta[]): Promise<FileRow[]> {
  const values = manyEach(ids, meta, (row) => row.ownerId);
  const files = await mapInTurns(ids, (id, index) =>
    attachmentFiles(metaOf(values[index] ?? [])).map((path) => ({ id, path, family: fileFamily(path) })),
  );
  return files.flat();
}

async function indexFiles({ sql }: Writer, ids: readonly number[]): Promise<void> {
  const rows = await sql<ScannedMeta[]>`
    select m.owner_id, m.key, m.value from posts p join post_meta m on m.owner_id = p.id
    where p.id = any(${ids}::bigint[]) and m.owner_id = any(${ids}::bigint[])
      and p.type = 'attachment' and m.key = any(${FILE_META_KEYS}::text[])
    order by m.id`;
  const files = await fileRowsOf(ids, rows);
  if (files.length === 0) return;
  await sql`
    insert into ${sql.unsafe(FILE_TABLE)}
    select * from json_to_recordset(${JSON.stringify(files)}::text::json) as file (id bigint, path text, family text)
    on conflict do nothing`;
}
