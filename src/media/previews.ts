import pLimit from 'p-limit';
import type { Sql } from '../db/connect.js';
import { PressgateError } from '../errors.js';
import { sameShape } from '../images/dimensions.js';
import { makePreview } from '../images/preview.js';
import { siblingKey } from '../images/urls.js';
import { defineLoader } from '../store/loader.js';
import { expireAnswer, type Scope } from '../store/scope.js';
import { loadAttachment, type Attachment } from './attachment.js';
import { isDecodable, openStoredPicture, withImageTurn } from './image-work.js';

export interface StoredPreview {
  readonly attachmentId: number;
  readonly file: string;
  readonly placeholder: string | null;
  readonly color: string | null;
}

/** Batched. An imported image gets its preview the first time that it is asked for. */
export const loadPreview = defineLoader(async (scope, ids: readonly number[]) => {
  const [attachments, rows] = await Promise.all([
    Promise.all(ids.map((id) => loadAttachment(scope, id))),
    scope.sql<StoredPreview[]>`
      select attachment_id, file, placeholder, color from image_previews where attachment_id = any(${ids}::bigint[])`,
  ]);
  const stored = new Map(rows.map((row) => [row.attachmentId, row]));
  const made: StoredPreview[] = [];
  // A long page takes its turns a few at a time, and so does not fill the queue ahead of uploads.
  const few = pLimit(scope.config.media.imageConcurrency);
  const previews = await Promise.all(
    attachments.map(async (attachment) => {
      if (!attachment?.file || !isDecodable(attachment.mimeType)) return undefined;
      const known = stored.get(attachment.id);
      if (known?.file === attachment.file) return known;
      const preview = await few(() => previewOf(scope, attachment));
      if (preview) made.push(preview);
      else expireAnswer(scope, new Date(Date.now() + 60_000));
      return preview;
    }),
  );
  // Inside a write, that write may hold the row, and the pool would wait for it for ever.
  if (made.length > 0) await savePreviews('record' in scope ? scope.sql : scope.services.pool, made);
  return previews;
});

/** Undefined while the files are missing, since they may yet be copied in. */
async function previewOf(scope: Scope, { id, file, metadata }: Attachment): Promise<StoredPreview | undefined> {
  const [smallest] = metadata.sizes.filter((size) => sameShape(size, metadata)).sort((a, b) => a.width - b.width);
  for (const key of [...(smallest ? [siblingKey(file, smallest.file)] : []), file]) {
    try {
      const preview = await withImageTurn(scope, async (run) => {
        const picture = await openStoredPicture(scope, key, run);
        return run(() => makePreview(picture));
      });
      return { attachmentId: id, file, ...preview };
    } catch (error) {
      if (!(error instanceof PressgateError) || error.code === 'UNAVAILABLE') throw error;
      if (key === file && error.code !== 'NOT_FOUND') return { attachmentId: id, file, placeholder: null, color: null };
    }
  }
  return undefined;
}

export async function savePreviews(sql: Sql, previews: readonly StoredPreview[]): Promise<void> {
  const column = <Key extends keyof StoredPreview>(key: Key): StoredPreview[Key][] => previews.map((row) => row[key]);
  await sql`
    insert into image_previews (attachment_id, file, placeholder, color)
    select * from unnest(
      ${column('attachmentId')}::bigint[], ${column('file')}::text[],
      ${column('placeholder')}::text[], ${column('color')}::text[]
    ) order by 1
    on conflict (attachment_id) do update set file = excluded.file, placeholder = excluded.placeholder, color = excluded.color`;
}
