import { PressgateError } from '../../errors.js';
import { fileFamily } from '../../references/file-family.js';
import { matchFile } from '../../references/match-file.js';
import { posts } from '../../store/posts.js';
import type { Writer } from '../../store/write.js';
import type { ReferenceRow } from './reference-rows.js';

const idsOf = (references: readonly ReferenceRow[]): number[] => references.flatMap(({ targetId }) => targetId ?? []);
const familiesIn = (references: readonly ReferenceRow[]): string[] => [
  ...new Set(references.flatMap(({ path }) => (path ? [fileFamily(path)] : []))),
];

/** Waits for any deletion of what these point to, and makes a later one wait until this write is there to be seen. */
export async function lockTargets({ sql }: Writer, references: readonly ReferenceRow[]): Promise<void> {
  if (references.length === 0) return;
  const families = familiesIn(references);
  await sql`
    select from posts where type = 'attachment' and id = any(${idsOf(references)}::bigint[] || array(
      select attachment_id from attachment_files
      where family = any(${families}::text[]) or substring(family from '[^/]*$') = any(${families}::text[])))
    order by id for key share`;
}

/**
 * Refuses a new reference to deleted media. One that is only possible may be a coincidence, so it is refused only
 * while the deletion is recent enough to have raced with this write.
 */
export async function refuseDeletedTargets(tx: Writer, references: readonly ReferenceRow[]): Promise<void> {
  if (references.length === 0) return;
  const { sql } = tx;
  const families = familiesIn(references);
  const deleted = await sql<{ id: number; recent: boolean; files: string[]; liveFiles: string[] }[]>`
    select id, deleted_at > now() - interval '1 minute' as recent,
      array(select path from deleted_files where attachment_id = d.id) as files,
      array(select path from attachment_files
            where family in (select family from deleted_files where attachment_id = d.id)) as live_files
    from deleted_media d
    where id = any(${idsOf(references)}::bigint[] || array(
        select attachment_id from deleted_files
        where family = any(${families}::text[]) or substring(family from '[^/]*$') = any(${families}::text[])))
      and not exists (select from posts where id = d.id)`;

  for (const { id, recent, files, liveFiles } of deleted) {
    for (const { holderKind, holderId, field, certain, targetId, path } of references) {
      const byPath = path && !matchFile(path, liveFiles, files) ? matchFile(path, files, liveFiles) : undefined;
      const match = targetId === id ? (certain ? 'certain' : 'possible') : byPath;
      if (!match || (match === 'possible' && !recent)) continue;
      // A revision only repeats what its post already had.
      if (holderKind === 'post' && (await posts.load(tx, holderId))?.type === 'revision') continue;
      const message = `"${field}" points to media item ${id}, which has been deleted. Restore that item first, or remove the reference.`;
      throw new PressgateError('CONFLICT', message, { mediaItemId: id });
    }
  }
}
