import { badInput } from '../../errors.js';
import type { LocalFile } from './receive-file.js';

export interface FileType {
  readonly mimeType: string;
  /** The usual one first, without a dot. */
  readonly extensions: readonly [string, ...string[]];
}

const PNG: FileType = { mimeType: 'image/png', extensions: ['png'] };
const HEIC: FileType = { mimeType: 'image/heic', extensions: ['heic', 'heif'] };
const OGG: FileType = { mimeType: 'audio/ogg', extensions: ['ogg', 'oga', 'opus'] };

/** By the detector's name for a type, where WordPress has another, or several extensions. */
const KNOWN: Readonly<Record<string, FileType>> = {
  jpg: { mimeType: 'image/jpeg', extensions: ['jpg', 'jpeg', 'jpe'] },
  png: PNG,
  apng: PNG,
  gif: { mimeType: 'image/gif', extensions: ['gif'] },
  webp: { mimeType: 'image/webp', extensions: ['webp'] },
  avif: { mimeType: 'image/avif', extensions: ['avif'] },
  heic: HEIC,
  pdf: { mimeType: 'application/pdf', extensions: ['pdf'] },
  ogg: OGG,
  oga: OGG,
  opus: OGG,
  wav: { mimeType: 'audio/wav', extensions: ['wav'] },
  m4a: { mimeType: 'audio/mpeg', extensions: ['m4a', 'm4b'] },
  mp4: { mimeType: 'video/mp4', extensions: ['mp4', 'm4v'] },
  m4v: { mimeType: 'video/mp4', extensions: ['m4v', 'mp4'] },
  avi: { mimeType: 'video/avi', extensions: ['avi'] },
  mkv: { mimeType: 'video/x-matroska', extensions: ['mkv'] },
};

// A byte or two identify these, and text files have them by chance.
const TOO_WEAK = ['mts', 'mp1'];

/** The type of a file by its bytes. One that we do not take is refused. */
export async function detectType({ name, path }: LocalFile): Promise<FileType> {
  const { fileTypeFromFile } = await import('file-type');
  const found = await fileTypeFromFile(path).catch(() => undefined);
  const known = found && KNOWN[found.ext];
  if (known) return known;
  if (found && /^(audio|video)\//.test(found.mime) && !TOO_WEAK.includes(found.ext)) {
    return { mimeType: found.mime, extensions: [found.ext] };
  }
  const actual = found ? `is ${found.mime}` : 'is of no type that can be uploaded, or is truncated';
  const accepted = 'Send a JPEG, PNG, GIF, WebP, AVIF or HEIC image, a PDF, audio or video.';
  throw badInput(
    `By its content, "${name}" ${actual}. ${accepted} SVG, HTML and scripts are refused, as they can run code.`,
    {
      reason: 'upload_sideload_error',
    },
  );
}
