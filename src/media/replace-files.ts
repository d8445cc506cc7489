import { PressgateError } from '../errors.js';
import { asRecord, encodeStored, type PhpRecord } from '../formats/php.js';
import { parseSizes, type SizeFile } from '../images/metadata.js';
import { baseName } from '../images/urls.js';
import { loadMeta, setMeta } from '../store/meta.js';
import { posts } from '../store/posts.js';
import type { Writer } from '../store/write.js';
import { BACKUPS_KEY, FILE_KEY, METADATA_KEY, type Attachment } from './attachment.js';
import { storedSizes } from './size-files.js';

export interface Replacement {
  /** The new attached file, if it changes. */
  readonly file?: string;
  readonly metadata: PhpRecord;
  readonly backups: readonly SizeFile[];
}

export const backupsOf = ({ meta }: Attachment): SizeFile[] => parseSizes(meta.value(BACKUPS_KEY));

/** The attached file, described as the size `full`. */
export function fullSizeOf({ file, metadata: { width, height, fileSize } }: Attachment): SizeFile {
  return { name: 'full', file: baseName(file), width, height, fileSize, mimeType: '' };
}

/**
 * Adds files that go out of use to the backups, which keeps them served to the pages that name them, and has them
 * deleted with the attachment. Each is listed as `<size>-<tag>`.
 */
export function withBackups(backups: readonly SizeFile[], retired: readonly SizeFile[], tag: string): SizeFile[] {
  const isListed = (size: SizeFile): boolean => backups.some(({ file }) => file === size.file);
  const result = [...backups];
  for (const size of retired.filter((candidate) => !isListed(candidate))) {
    let name = `${size.name}-${tag}`;
    while (result.some((backup) => backup.name === name)) name += '1';
    result.push({ ...size, name });
  }
  return result;
}

/** Stores new facts about an attachment's files, provided that nothing has changed them since `before` was read. */
export async function replaceFiles(tx: Writer, before: Attachment, next: Replacement): Promise<void> {
  const { id } = before;
  const [post] = await posts.lock(tx, [id]);
  tx.loaders.clear();
  const meta = await loadMeta(tx, 'post', id);
  if (!post || [FILE_KEY, METADATA_KEY, BACKUPS_KEY].some((key) => meta.text(key) !== before.meta.text(key))) {
    throw new PressgateError('CONFLICT', `Attachment ${id} was changed or deleted meanwhile. Load it and try again.`);
  }
  const metadata = await tx.hooks.applyFilters(tx, 'wp_generate_attachment_metadata', next.metadata, id, 'update');
  const known = meta.value(BACKUPS_KEY);
  await setMeta(tx, 'post', id, {
    [FILE_KEY]: next.file,
    [METADATA_KEY]: encodeStored(metadata),
    // Entries that exist stay as they are, with whatever plugins added to them.
    [BACKUPS_KEY]:
      next.backups.length > 0 ? encodeStored({ ...storedSizes(next.backups), ...asRecord(known) }) : undefined,
  });
  await tx.hooks.doAction(tx, 'edit_attachment', post);
}
