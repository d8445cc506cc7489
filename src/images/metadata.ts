import { asInteger, asRecord, asText, type PhpRecord, type PhpValue } from '../formats/php.js';
import type { Dimensions } from './dimensions.js';

/** One generated size. Its `file` is a bare name, in the folder of the attached file. */
export interface SizeFile extends Dimensions {
  readonly name: string;
  readonly file: string;
  readonly mimeType: string;
  readonly fileSize: number | undefined;
}

/** What `_wp_attachment_metadata` says. A missing number is 0, and a missing name is empty. */
export interface AttachmentMetadata extends Dimensions {
  readonly file: string;
  readonly fileSize: number | undefined;
  readonly sizes: readonly SizeFile[];
  /** The bare name of the upload, where the attached file is a scaled, rotated or converted copy of it. */
  readonly originalImage: string;
  /** The whole stored value, with `image_meta` and whatever plugins added. */
  readonly stored: PhpRecord;
}

export function parseMetadata(value: PhpValue | undefined): AttachmentMetadata {
  const stored = asRecord(value);
  return {
    ...fileFacts(stored),
    sizes: parseSizes(stored.sizes),
    originalImage: asText(stored.original_image),
    stored,
  };
}

/** Reads a list of sizes by name, as in the metadata and in `_wp_attachment_backup_sizes`. */
export function parseSizes(value: PhpValue | undefined): SizeFile[] {
  return Object.entries(asRecord(value))
    .map(([name, entry]) => {
      const size = asRecord(entry);
      return { name, ...fileFacts(size), mimeType: asText(size['mime-type']) };
    })
    .filter((size) => size.file !== '');
}

/** A size as WordPress stores it. */
export function storedSize({ file, width, height, mimeType, fileSize }: Omit<SizeFile, 'name'>): PhpRecord {
  return {
    file,
    width,
    height,
    ...(mimeType && { 'mime-type': mimeType }),
    ...(fileSize && { filesize: fileSize }),
  };
}

function fileFacts(entry: PhpRecord): Pick<SizeFile, 'file' | 'width' | 'height' | 'fileSize'> {
  return {
    file: asText(entry.file),
    width: asInteger(entry.width),
    height: asInteger(entry.height),
    fileSize: asInteger(entry.filesize) || undefined,
  };
}
