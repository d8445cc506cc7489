import fs from 'node:fs/promises';
import { badInput } from '../../errors.js';
import type { LocalFile } from './receive-file.js';

interface Bytes {
  readonly size: number;
  /** The first and the last of them, one character a byte. */
  readonly head: string;
  readonly tail: string;
  read(at: number, length: number): Promise<Buffer>;
}

// More than the longest Ogg page.
const WINDOW = 66_000;
const MOST_BOXES = 10_000;
// Recorders that cannot go back to fill in a length write about this much instead.
const UNKNOWN_LENGTH = 0x7fff0000;

/** Refuses a PDF, audio or video file that is shorter than it says itself. Nothing is decoded. */
export async function refuseTruncated({ name, path }: LocalFile): Promise<void> {
  const handle = await fs.open(path);
  try {
    const { size } = await handle.stat();
    const read = async (at: number, length: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, at);
      return buffer.subarray(0, bytesRead);
    };
    const text = async (at: number): Promise<string> => (await read(at, WINDOW)).toString('latin1');
    if (await isCutShort({ size, read, head: await text(0), tail: await text(Math.max(0, size - WINDOW)) })) {
      throw badInput(`"${name}" is truncated. Check the file, and send it again.`, { reason: 'upload_sideload_error' });
    }
  } finally {
    await handle.close();
  }
}

async function isCutShort(bytes: Bytes): Promise<boolean> {
  const { head } = bytes;
  if (head.startsWith('%PDF')) return isPdfCut(bytes);
  if (head.startsWith('RIFF')) return isRiffCut(bytes);
  if (head.startsWith('OggS')) return isOggCut(bytes);
  if (head.startsWith('\x1aE\xdf\xa3')) return isMatroskaCut(bytes);
  if (/^[^]{4}(?:ftyp|moov|mdat|wide|free)/.test(head)) return isBoxCut(bytes);
  return head.startsWith('ID3') || head.startsWith('\xff') ? isMp3Cut(bytes) : false;
}

const numberOf = (text: string, base = 256): number =>
  Buffer.from(text, 'latin1').reduce((sum, byte) => sum * base + byte, 0);

/** A PDF made for the web has an end mark after its first page too, but it states its length. */
function isPdfCut({ size, head, tail }: Bytes): boolean {
  const stated = /\/Linearized\b[^>]*?\/L\s+(\d+)/.exec(head.slice(0, 1024))?.[1];
  return !tail.includes('%%EOF') || Number(stated ?? 0) > size;
}

/** Many writers count the eight bytes before the length as well. */
function isRiffCut({ size, head }: Bytes): boolean {
  const length = Buffer.from(head.slice(4, 8).padEnd(4, '\0'), 'latin1').readUInt32LE();
  return length < UNKNOWN_LENGTH && length > size;
}

function isOggCut({ tail }: Bytes): boolean {
  const at = tail.lastIndexOf('OggS\0');
  if (at < 0) return false;
  const page = Buffer.from(tail.slice(at), 'latin1');
  const body = 27 + (page[26] ?? 0);
  return page.subarray(27, body).reduce((sum, length) => sum + length, body) > page.length;
}

/** The zeros that lead a length say how many bytes it has. All ones mean that it is unknown, as in a live recording. */
function isMatroskaCut({ size, head }: Bytes): boolean {
  const at = head.slice(0, 200).indexOf('\x18S\x80g') + 4;
  if (at < 4) return size < 200;
  const width = Math.clz32(head.charCodeAt(at)) - 23;
  const mask = 0xff >> width;
  const [first, rest] = [head.charCodeAt(at) & mask, head.slice(at + 1, at + width)];
  if (first === mask && /^\xff*$/.test(rest)) return false;
  return at + width + first * 256 ** rest.length + numberOf(rest) > size;
}

/** MP4 and QuickTime are a row of boxes that each state their length. Phones append data that is no box. */
async function isBoxCut(bytes: Bytes): Promise<boolean> {
  for (let at = 0, count = 0; at < bytes.size && count < MOST_BOXES; count++) {
    const header = (await bytes.read(at, 16)).toString('latin1');
    const short = numberOf(header.slice(0, 4));
    const length = short === 1 ? numberOf(header.slice(8)) : short;
    if (length < 8) return false;
    at += length;
    if (at > bytes.size) return /^(?:ftyp|moov|moof|mdat)$/.test(header.slice(4, 8));
  }
  return false;
}

/** Most encoders put the length of the audio in its first frame. Some count tags in, so a little may be missing. */
async function isMp3Cut(bytes: Bytes): Promise<boolean> {
  const start = bytes.head.startsWith('ID3') ? 10 + numberOf(bytes.head.slice(6, 10), 128) : 0;
  if (start >= bytes.size) return true;
  const frame = (await bytes.read(start, 64)).toString('latin1');
  const at = frame.search(/Xing|Info/);
  const hasLength = at >= 0 && (frame.charCodeAt(at + 7) & 3) === 3;
  return hasLength && numberOf(frame.slice(at + 12, at + 16)) * 0.98 > bytes.size;
}
