import type { Post } from '../db/rows.js';
import { fileFamily } from '../references/file-family.js';
import { matchFile, namesFile } from '../references/match-file.js';
import { manyEach } from '../store/loader.js';
import type { Scope } from '../store/scope.js';
import type { ReferenceRow } from './index/reference-rows.js';
import { idsOf } from './lock-posts.js';

/** The attachments that may go with these posts. A number or a name that may be a coincidence never counts. */
export async function findCandidates(
  { sql }: Scope,
  doomed: readonly Post[],
): Promise<{ featured: Set<number>; others: Set<number> }> {
  const ids = idsOf(doomed);
  const references = await sql<ReferenceRow[]>`
    select holder_id, kind, target_id, path from media_references
    where holder_id = any(${ids}::bigint[]) and holder_kind = 'post' and certain and kind <> 'ATTACHED'`;
  const revisions = new Set(idsOf(doomed.filter((post) => post.type === 'revision')));
  const featured = references
    .filter(({ kind, holderId }) => (kind === 'FEATURED' || kind === 'GALLERY') && !revisions.has(holderId))
    .flatMap(({ targetId }) => targetId ?? []);

  const paths = [...new Set(references.flatMap(({ path }) => path ?? []))];
  const families = [...new Set(paths.map(fileFamily))];
  const files =
    families.length === 0
      ? []
      : await sql<{ attachmentId: number; path: string; family: string }[]>`
          select attachment_id, path, family from attachment_files where family = any(${families}::text[])`;
  const kin = new Map(manyEach(families, files, (file) => file.family).map((own, index) => [families[index], own]));
  const named = paths.flatMap((path) => {
    const family = fileFamily(path);
    const relatives = kin.get(family) ?? [];
    const all = relatives.map((file) => file.path);
    // In its own month, a size that the attachment does not list is still its picture.
    return relatives.filter((file) =>
      family.includes('/') ? matchFile(path, [file.path], all) : namesFile(path, file.path),
    );
  });

  const inline = [...references.flatMap(({ targetId }) => targetId ?? []), ...named.map((file) => file.attachmentId)];
  const others = await sql<{ id: number }[]>`
    select id from posts where id = any(${inline}::bigint[]) and type = 'attachment' and mime_type like 'image/%'
    union select id from posts where parent_id = any(${ids}::bigint[]) and type = 'attachment' and mime_type like 'image/%'`;
  return { featured: new Set(featured), others: new Set(idsOf(others)) };
}
