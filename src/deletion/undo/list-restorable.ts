import { canDeletePost } from '../../site/post-rights.js';
import { requireCapability } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';

export interface RestorableMedia {
  readonly id: number;
  readonly title: string;
  readonly mimeType: string;
  readonly files: readonly string[];
  readonly deletedAt: Date;
  readonly expiresAt: Date;
}

/** The deleted media that the viewer can still restore, the latest first. */
export async function listRestorable(
  { sql, site, viewer }: Scope,
  { limit, offset = 0 }: { limit: number; offset?: number },
): Promise<RestorableMedia[]> {
  requireCapability(viewer, 'upload_files', 'list deleted media');
  const may = (status: string, authorId: number): boolean =>
    canDeletePost(site, viewer, { id: -1, type: 'attachment', status, authorId });
  return sql<RestorableMedia[]>`
    select id, snapshot #>> '{post,title}' as title, snapshot #>> '{post,mimeType}' as mime_type, deleted_at, expires_at,
      array(select path from deleted_files where attachment_id = d.id order by length(path), path) as files
    from deleted_media d
    where expires_at > now() and not exists (select from posts where id = d.id) and case
      when (snapshot #>> '{post,authorId}')::bigint = ${viewer.id} then ${may('inherit', viewer.id)}::boolean
      when snapshot #>> '{post,status}' = 'private' then ${may('private', -1)}::boolean
      else ${may('inherit', -1)}::boolean end
    order by deleted_at desc, id desc limit ${limit} offset ${offset}`;
}
