import type { Sql } from '../../db/connect.js';
import { copiesOf } from '../../references/attachment-files.js';
import type { Job } from '../../store/jobs.js';
import type { Scope } from '../../store/scope.js';
import { write, type Writer } from '../../store/write.js';

const BATCH = 50;

/** A purge takes turns with a restore and with an import, since each may give a deleted file an owner again. */
export async function lockUndo(sql: Sql): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:undo'))`;
}

/** Removes the files of deleted media whose time for undo is over. A run that is cut short is finished by the next. */
export const purgeMediaJob: Job<object> = {
  name: 'purge_deleted_media',
  schedule: '*/10 * * * *',
  atStart: true,
  run: purgeExpiredMedia,
};

export async function purgeExpiredMedia(scope: Scope): Promise<void> {
  const failures: unknown[] = [];
  for (let after: number | undefined = 0; after !== undefined;) {
    const from: number = after;
    after = await write(scope, (tx) => purgeBatch(tx, from, failures));
  }
  // The row outlives its files for a while, so that a write which raced with the deletion is still refused.
  await scope.sql`delete from deleted_media where snapshot is null and expires_at < now() - interval '1 hour'`;
  if (failures.length > 0) throw failures[0];
}

async function purgeBatch(tx: Writer, after: number, failures: unknown[]): Promise<number | undefined> {
  const { sql } = tx;
  const { storage } = tx.services;
  await lockUndo(sql);
  const due = await sql<{ id: number; files: string[]; isLive: boolean }[]>`
    select id, exists (select from posts where id = d.id and type = 'attachment') as is_live, array(
      select path from deleted_files f where attachment_id = d.id
        and not exists (select from attachment_files where path = f.path)
        and not exists (
          select from deleted_files other join deleted_media m on m.id = other.attachment_id
          where other.path = f.path and m.expires_at > now())
    ) as files
    from deleted_media d where expires_at <= now() and snapshot is not null and id > ${after}
    order by id limit ${BATCH} for update`;
  for (const { id, files, isLive } of due) {
    // One file that cannot be removed must not keep all the others.
    try {
      for (const file of [...(await unownedCopies(sql, files)), ...files]) await storage.remove(file);
      if (!isLive) for await (const { key } of storage.list(`.renditions/${id}`)) await storage.remove(key);
    } catch (error) {
      failures.push(error);
      continue;
    }
    await sql`update deleted_media set snapshot = null where id = ${id}`;
  }
  return due.at(-1)?.id;
}

async function unownedCopies(sql: Sql, files: readonly string[]): Promise<string[]> {
  const rows = await sql<{ key: string }[]>`
    select key from unnest(${files.flatMap(copiesOf)}::text[]) as key
    where not exists (select from attachment_files where path = key)
      and not exists (select from deleted_files where path = key)
      and not exists (select from file_claims where path = key)`;
  return rows.map((row) => row.key);
}
