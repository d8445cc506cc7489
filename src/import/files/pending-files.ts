import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Sql } from '../../db/connect.js';
import type { Storage, StoredFile } from '../../storage/storage.js';
import { defineLoader, type Loader } from '../../store/loader.js';

const DRAFT = /(?:^|\/)\.[\da-f-]{36}\.part$/;
/** A draft that stands still for this long has no writer. */
const STILL_MS = 3000;

/** Whether an import that has not committed copied this file, which is then not to be served. Batched. */
export const isFilePending: Loader<string, boolean> = defineLoader(async ({ sql }, keys: readonly string[]) => {
  const rows = await sql<{ key: string }[]>`
    select key from imported_files where pending and key = any(${keys}::text[])
      and (was_missing or not exists (select from attachment_files where path = key collate "C"))`;
  return keys.map((key) => rows.some((row) => row.key === key));
});

/** Takes back the files of an import that did not commit. Only call it while holding the import lock. */
export async function removePendingFiles(sql: Sql, storage: Storage): Promise<void> {
  const unfinished = new Set<string>();
  for (;;) {
    const rows = await sql<{ key: string; version: string; wasMissing: boolean; inUse: boolean }[]>`
      select key, version, was_missing, exists (select from attachment_files where path = key collate "C") as in_use
      from imported_files where pending limit 1000`;
    if (rows.length === 0) return removeDrafts(storage, unfinished);
    for (const { key, version, wasMissing, inUse } of rows) {
      const stored = await storage.stat(key);
      if (!stored) unfinished.add(path.posix.dirname(key));
      // An upload or a regenerated size may have taken the name since.
      else if (!inUse || (wasMissing && stored.size === Number.parseInt(version))) await storage.remove(key);
    }
    await sql`delete from imported_files where key = any(${rows.map(({ key }) => key)}::text[])`;
  }
}

/** The disk storage writes a file under a hidden name first, which a killed process leaves behind. */
async function removeDrafts(storage: Storage, folders: ReadonlySet<string>): Promise<void> {
  const drafts: StoredFile[] = [];
  for (const folder of folders)
    for await (const file of storage.list(folder === '.' ? undefined : folder))
      if (DRAFT.test(file.key)) drafts.push(file);
  if (drafts.some(({ modified }) => Date.now() - modified.getTime() < STILL_MS)) await sleep(STILL_MS);
  for (const { key, size } of drafts) if ((await storage.stat(key))?.size === size) await storage.remove(key);
}
