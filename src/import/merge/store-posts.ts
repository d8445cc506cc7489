import pLimit from 'p-limit';
import type { Sql } from '../../db/connect.js';
import { fileRowsOf } from '../../deletion/index/file-index.js';
import {
  SCANNED_COLUMNS,
  scanHolders,
  scannedSizes,
  type Holder,
  type ScannedMeta,
} from '../../deletion/index/scan-stored.js';
import { batchesOf, inBoundedLanes, type Batch } from '../../store/in-lanes.js';
import type { Work } from '../source.js';
import { MediaRows } from './media-rows.js';
import { POST_META, POSTS, storeRangeSql } from './parts.js';
import { createSplitter, SEARCH_COPY, SEARCHED_COLUMNS, type Searched } from './search-rows.js';

/** Smaller ones would bloat the tables: each COPY adds 64 pages at a time, and the next does not use the rest. */
const BATCH_BYTES = 2_000_000;

type StoredPost = Holder & Searched & { readonly isAttachment: boolean };

const STORE_POSTS = `${storeRangeSql(POSTS)}
  select id, type = 'attachment' as is_attachment, ${SCANNED_COLUMNS.post}, ${SEARCHED_COLUMNS} from batch`;
const STORE_META = `${storeRangeSql(POST_META)} select owner_id, key, value from batch order by owner_id, id, rank`;

/**
 * Replaces all posts and their meta with the staged ones, and makes their hashes, search index, references and file index in
 * the same pass. PostgreSQL stores one batch while this process splits another into words and scans it. The search tables are
 * written through `search`, which may be a second transaction.
 */
export async function storePosts({ tx: { sql }, progress }: Work, search: Sql): Promise<void> {
  for (const { table } of [POSTS, POST_META]) await sql`delete from ${sql(table)}`;
  await sql`delete from media_references where holder_kind = 'post'`;
  await sql`delete from attachment_files`;
  await search`delete from post_search`;
  const batches = await batchesOf(sql, scannedSizes(sql, 'post', 'staged_'), BATCH_BYTES);
  // No statement can be sent behind a COPY.
  const inTurn = pLimit(1);
  const inSearchTurn = search === sql ? inTurn : pLimit(1);
  // Batches that shared this process would end together, and leave PostgreSQL waiting until then.
  const compute = pLimit(1);
  const split = createSplitter(search);
  let media = new MediaRows();
  function sendMedia(): Promise<void> {
    const rows = media;
    media = new MediaRows();
    return inTurn(() => rows.copyTo(sql));
  }

  // The planner knows little of these tables, and might read through one for each batch or each new word.
  for (const each of [sql, search]) await each`set local enable_seqscan = off`;
  await inBoundedLanes(batches, async (batch) => {
    progress('Storing', 'posts');
    const words = await inTurn(() => store(sql, batch)).then(([posts, meta]) =>
      compute(async () => {
        const references = await scanHolders('post', posts.map(toHolder), meta);
        const attachments = posts.flatMap(({ id, isAttachment }) => (isAttachment ? [id] : []));
        const files = await fileRowsOf(attachments, meta);
        media.add(references, files);
        return split(posts);
      }),
    );
    await inSearchTurn(() => words.learn());
    const searched = await words.toRows();
    await inSearchTurn(() => searched.copyTo(search, search.unsafe(SEARCH_COPY)));
    if (media.size >= BATCH_BYTES) await sendMedia();
  });
  await sendMedia();
  for (const each of [sql, search]) await each`set local enable_seqscan to default`;
}

const toHolder = ({
  isAttachment,
  protected: _,
  foldedTitle,
  foldedExcerpt,
  foldedContent,
  ...holder
}: StoredPost): Holder => holder;

const store = (sql: Sql, { first, last }: Batch): Promise<[StoredPost[], ScannedMeta[]]> =>
  Promise.all([
    sql.unsafe<StoredPost[]>(STORE_POSTS, [first, last], { prepare: true }),
    sql.unsafe<ScannedMeta[]>(STORE_META, [first, last], { prepare: true }),
  ]);
