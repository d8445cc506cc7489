import type { Post } from '../db/rows.js';
import { fileFamily } from '../references/file-family.js';
import { enqueue } from '../store/jobs.js';
import type { Writer } from '../store/write.js';
import { logDeletion, type Why } from './deletion-log.js';
import { idsOf, lockPosts } from './lock-posts.js';
import { removeRows } from './remove-rows.js';
import type { Pointer } from './undo/pointers.js';
import { purgeMediaJob } from './undo/purge.js';
import { takeSnapshots } from './undo/snapshot.js';
import { filesOf } from './uses/written-paths.js';

/** Takes locked attachments out of the site and keeps them for undo. No file is touched until a job does so. */
export async function removeMedia(
  tx: Writer,
  attachments: readonly Post[],
  why: Why,
  pointers: readonly Pointer[] = [],
): Promise<void> {
  if (attachments.length === 0) return;
  const { sql, config, viewer } = tx;
  const ids = idsOf(attachments);
  for (const attachment of attachments) await tx.hooks.doAction(tx, 'delete_attachment', attachment);

  const snapshots = JSON.stringify(await takeSnapshots(tx, attachments, pointers));
  const files = (await filesOf(tx, ids)).flatMap((own, index) =>
    own.map((path) => ({ id: ids[index], path, family: fileFamily(path) })),
  );
  const seconds = config.env.PRESSGATE_UNDO_DAYS * 86_400;
  await sql`
    insert into deleted_media (id, snapshot, deleted_by, expires_at)
    select (snapshot #>> '{post,id}')::bigint, snapshot, ${viewer.id}::bigint, now() + make_interval(secs => ${seconds}::float8)
    from jsonb_array_elements(${snapshots}::text::jsonb) as snapshot
    on conflict (id) do update
    set snapshot = excluded.snapshot, deleted_by = excluded.deleted_by, deleted_at = now(), expires_at = excluded.expires_at`;
  await sql`
    insert into deleted_files (attachment_id, path, family)
    select * from json_to_recordset(${JSON.stringify(files)}::text::json) as file (id bigint, path text, family text)
    on conflict do nothing`;
  await sql`delete from outside_uses where attachment_id = any(${ids}::bigint[])`;
  await removeRows(tx, attachments);
  await logDeletion(tx, 'DELETED', attachments, why);
  if (seconds === 0) await enqueue(tx, purgeMediaJob, {});
  for (const attachment of attachments) await tx.hooks.doAction(tx, 'deleted_post', attachment);
}

/** For an import that mirrors a site which no longer has these attachments. It does not ask whether they are used. */
export async function removeMediaThroughUndo(
  tx: Writer,
  ids: readonly number[],
  { reason }: { reason?: string } = {},
): Promise<void> {
  const attachments = (await lockPosts(tx, ids)).filter(({ type }) => type === 'attachment');
  await removeMedia(tx, attachments, { cause: 'IMPORT', reason });
}
