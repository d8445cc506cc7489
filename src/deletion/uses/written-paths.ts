import { familiesOf } from '../../references/file-family.js';
import { matchFile } from '../../references/match-file.js';
import { manyEach } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';

interface FileRow {
  attachmentId: number;
  path: string;
  family: string;
}

/** A path as it stands in the index, and the attachment that it means. */
export interface WrittenPath extends FileRow {
  certain: boolean;
}

/** The files of each of these attachments. */
export async function filesOf({ sql }: Scope, ids: readonly number[]): Promise<string[][]> {
  const rows = await sql<FileRow[]>`
    select attachment_id, path from attachment_files where attachment_id = any(${ids}::bigint[]) order by path`;
  return manyEach(ids, rows, (row) => row.attachmentId).map((own) => own.map((row) => row.path));
}

/** Every way in which the files of these attachments are written anywhere. */
export async function writtenPaths(scope: Scope, ids: readonly number[]): Promise<WrittenPath[]> {
  const { sql } = scope;
  const files = await filesOf(scope, ids);
  const families = files.map((own) => [...new Set(own.flatMap(familiesOf))]);
  const all = [...new Set(families.flat())];
  if (all.length === 0) return [];
  // Stepping from one distinct path to the next costs the same whether a logo is in one post or in all of them.
  const written = await sql<{ family: string; path: string; rivals: string[] }[]>`
    with recursive step (family, path) as (
      select family collate "C", '' collate "C" from unnest(${all}::text[]) as family
      union all
      select family, (
        select r.path from media_references r where r.family = step.family and r.path > step.path order by r.path limit 1)
      from step where path is not null
    )
    select family, path, array(select f.path from attachment_files f where f.family = step.family) as rivals
    from step where path <> ''`;
  const byFamily = new Map(manyEach(all, written, (row) => row.family).map((rows, index) => [all[index], rows]));
  return ids.flatMap((attachmentId, index) =>
    (families[index] ?? [])
      .flatMap((family) => byFamily.get(family) ?? [])
      .flatMap(({ family, path, rivals }) => {
        const match = matchFile(path, files[index] ?? [], rivals);
        return match ? [{ attachmentId, family, path, certain: match === 'certain' }] : [];
      }),
  );
}
