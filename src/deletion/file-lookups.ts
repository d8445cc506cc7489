import { sourceOfCopy } from '../references/attachment-files.js';
import { fileFamily } from '../references/file-family.js';
import { defineLoader, manyEach, type Loader } from '../store/loader.js';
import type { Scope } from '../store/scope.js';

/** Whether a file belongs to deleted media alone, and so must not be served though it is still stored. Batched. */
export const isFileDeleted: Loader<string, boolean> = defineLoader(async ({ sql }, keys: readonly string[]) => {
  const paths = [...keys, ...keys.map(sourceOfCopy)];
  const rows = await sql<{ path: string; isLive: boolean }[]>`
    select path, false as is_live from deleted_files where path = any(${paths}::text[])
    union all select path, true from attachment_files where path = any(${paths}::text[]) order by is_live`;
  const isLive = new Map(rows.map((row) => [row.path, row.isLive]));
  return keys.map((key) => (isLive.get(key) ?? isLive.get(sourceOfCopy(key))) === false);
});

/** The IDs of the attachments that have this file, lowest first. Batched. */
export const attachmentsOfFile: Loader<string, number[]> = defineLoader(async ({ sql }, keys: readonly string[]) => {
  const rows = await sql<{ path: string; attachmentId: number }[]>`
    select path, attachment_id from attachment_files where path = any(${keys}::text[]) order by attachment_id`;
  return manyEach(keys, rows, (row) => row.path).map((owners) => owners.map((owner) => owner.attachmentId));
});

/** Whether an attachment, or a deleted one whose files are still stored, has a file at this key. */
export async function isFileNameTaken({ sql }: Scope, key: string): Promise<boolean> {
  const rows = await sql`
    select from attachment_files where path = ${key} union all select from deleted_files where path = ${key} limit 1`;
  return rows.length > 0;
}

/** The taken keys that differ from this one only in case, extension, or a suffix such as `-300x200` or `-scaled`. */
export async function takenNamesLike({ sql }: Scope, key: string): Promise<string[]> {
  const family = fileFamily(key);
  const rows = await sql<{ path: string }[]>`
    select path from attachment_files where family = ${family} union select path from deleted_files where family = ${family}`;
  return rows.map((row) => row.path);
}
