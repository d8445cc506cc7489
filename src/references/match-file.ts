import { fileFamily, foldPath } from './file-family.js';

// The sites of a network each have a folder of their own.
const UPLOADS_ROOT = /\/(?:uploads(?:\/sites\/\d+)?|files)\/$/;

/** Whether a path as someone wrote it is the address of exactly this stored file, on whatever host. */
export function namesFile(written: string, file: string): boolean {
  const [path, key] = [foldPath(written), foldPath(file)];
  if (!path.endsWith(key)) return false;
  const before = path.slice(0, -key.length);
  return before === '' || (key.includes('/') ? before.endsWith('/') : UPLOADS_ROOT.test(before));
}

/**
 * How surely a written path means the attachment that has these files. A size that is not listed, a WebP copy and
 * a name without its folder are possible, unless the path is exactly the file of another attachment.
 */
export function matchFile(
  written: string,
  ownFiles: readonly string[],
  otherFiles: readonly string[],
): 'certain' | 'possible' | undefined {
  if (ownFiles.some((file) => namesFile(written, file))) return 'certain';
  if (otherFiles.some((file) => namesFile(written, file))) return undefined;
  const family = fileFamily(written);
  const extension = extensionOf(written);
  // A CDN may drop the folders, but the top of the uploads is a place of its own.
  const isAtTop = /\/wp-content\/uploads\/[^/]+$/.test(written);
  const isKin = (file: string): boolean =>
    !(isAtTop && file.includes('/')) &&
    `/${fileFamily(file)}`.endsWith(`/${family}`) &&
    ['webp', 'avif', extensionOf(file)].includes(extension);
  return ownFiles.some(isKin) ? 'possible' : undefined;
}

/** Of `pier.jpg.webp`, it is `jpg`. */
function extensionOf(path: string): string {
  const folded = foldPath(path).replace(/(\.(?:jpe?g|png|gif))\.(?:webp|avif)$/, '$1');
  return folded.slice(folded.lastIndexOf('.') + 1);
}
