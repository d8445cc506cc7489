import { findSize } from '../images/responsive.js';
import { siblingKey } from '../images/urls.js';
import { isKey } from '../storage/storage.js';
import type { Scope } from '../store/scope.js';
import type { Attachment } from './attachment.js';

/** The storage key of a named size, or else of the attached file. Empty if there is none. */
export function keyOfSize(attachment: Attachment, name = 'full'): string {
  const size = findSize(attachment, name);
  return size && name !== 'full' && attachment.file ? siblingKey(attachment.file, size.file) : attachment.file;
}

/** In bytes. WordPress has noted it since version 6.0; for older uploads the storage is asked. */
export async function fileSizeOf(
  { services }: Scope,
  attachment: Attachment,
  name = 'full',
): Promise<number | undefined> {
  const key = keyOfSize(attachment, name);
  const noted = (key === attachment.file ? attachment.metadata : findSize(attachment, name))?.fileSize;
  return noted ?? (isKey(key) ? (await services.storage.stat(key))?.size : undefined);
}
