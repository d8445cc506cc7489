import { asList, asRecord, asText, type PhpValue } from '../formats/php.js';

/** The meta keys that name an attachment's own files. */
export const FILE_META_KEYS = ['_wp_attached_file', '_wp_attachment_metadata', '_wp_attachment_backup_sizes'];

/** What `attachmentFiles` reads of an attachment's meta. */
export interface AttachmentMeta {
  text(key: string): string | undefined;
  value(key: string): PhpValue | undefined;
}

/** The storage key of every file of an attachment, the main one first: sizes, the original and edit backups. */
export function attachmentFiles(meta: AttachmentMeta): string[] {
  const metadata = asRecord(meta.value('_wp_attachment_metadata'));
  const main = storageKey(meta.text('_wp_attached_file') || asText(metadata.file));
  if (!main) return [];

  const folder = main.slice(0, main.lastIndexOf('/') + 1);
  const sizes = [...asList(metadata.sizes), ...asList(meta.value('_wp_attachment_backup_sizes'))].map(asRecord);
  // Plugins that add WebP or AVIF copies list them under `sources`.
  const copies = [metadata, ...sizes].flatMap((size) => asList(size.sources).map(asRecord));
  const names = [metadata.original_image, metadata.thumb, ...[...sizes, ...copies].map((size) => size.file)];
  const beside = names.map((name) => asText(name).split(/[/\\]/).at(-1) ?? '').filter(isPlainName);
  return [...new Set([main, ...beside.map((name) => folder + name)])];
}

/** Image optimizers put `pier.jpg.webp` beside `pier.jpg`, and list it nowhere. */
export const copiesOf = (key: string): string[] =>
  /\.(?:jpe?g|png|gif)$/i.test(key) ? [`${key}.webp`, `${key}.avif`] : [];

/** The file that an optimizer's copy was made of. Any other key comes back as it is. */
export const sourceOfCopy = (key: string): string => key.replace(/(?<=\.(?:jpe?g|png|gif))\.(?:webp|avif)$/i, '');

/** Old sites store a whole path or address. A path that leaves the uploads folder, or enters ours, names no file. */
function storageKey(stored: string): string | undefined {
  let key = stored.replaceAll('\\', '/');
  if (/^(?:\/|[a-z]+:\/)/i.test(key)) {
    key = /\/(?:uploads|files)\/(.+)$/.exec(key)?.[1] ?? /\/(\d{4}\/\d\d\/[^/]+)$/.exec(key)?.[1] ?? '';
  }
  const parts = key.split('/').filter((part) => part !== '' && part !== '.');
  return parts.length > 0 && key.length <= 600 && parts.every(isPlainName) ? parts.join('/') : undefined;
}

const isPlainName = (name: string): boolean =>
  name !== '' && name.length <= 255 && !name.startsWith('.') && !name.includes('\0');
