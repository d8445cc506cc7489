import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';

/** Told of each fault that a reader mended, with the line that it was on. */
export type OnRepair = (fault: string, line: number) => void;

// These patterns read "byte strings": one character for each byte, as Node's latin1 gives.
const TAIL = '[\\x80-\\xBF]';
const CHARACTER = [
  `[\\xC2-\\xDF]${TAIL}`,
  `(?:\\xE0[\\xA0-\\xBF]|[\\xE1-\\xEC\\xEE\\xEF]${TAIL}|\\xED[\\x80-\\x9F])${TAIL}`,
  `(?:\\xF0[\\x90-\\xBF]|[\\xF1-\\xF3]${TAIL}|\\xF4[\\x80-\\x8F])${TAIL}{2}`,
].join('|');
const SURROGATE_PAIR = `\\xED[\\xA0-\\xAF]${TAIL}\\xED[\\xB0-\\xBF]${TAIL}`;
const PIECE = new RegExp(`(${CHARACTER})|(${SURROGATE_PAIR})|([\\xE0-\\xF4]${TAIL}{1,2})|[\\x80-\\xFF]`, 'g');

/** MySQL's latin1 is Windows-1252, with the five bytes that it leaves out standing for themselves. */
const LATIN1 = Array.from({ length: 256 }, (_, byte) =>
  iconv.decode(Buffer.of(byte), 'windows-1252').replace('\uFFFD', String.fromCharCode(byte)),
);
const LATIN1_BYTES = new Map(LATIN1.map((character, byte) => [character, String.fromCharCode(byte)]));

export const decodeLatin1 = (bytes: Buffer): string =>
  bytes.toString('latin1').replace(/[\x80-\x9F]/g, (byte) => LATIN1[byte.charCodeAt(0)] ?? byte);

/** Decodes UTF-8 that is not valid. A stray byte is nearly always latin1; a character that was cut short is lost. */
export function decodeDamagedUtf8(bytes: Buffer): string {
  return bytes.toString('latin1').replace(PIECE, (piece, whole?: string, pair?: string, cut?: string) => {
    if (whole) return Buffer.from(whole, 'latin1').toString();
    if (pair) return String.fromCharCode(surrogateAt(pair, 0), surrogateAt(pair, 3));
    return cut ? '\uFFFD' : (LATIN1[piece.charCodeAt(0)] ?? piece);
  });
}

const surrogateAt = (bytes: string, at: number): number =>
  0xd000 | ((bytes.charCodeAt(at + 1) & 0x3f) << 6) | (bytes.charCodeAt(at + 2) & 0x3f);

/** Old sites wrote UTF-8 into latin1 columns, which MySQL then encodes a second time: `Ã©` for `é`. */
export function undoDoubleEncoding(text: string): string {
  if (!/[\xC2-\xF4]/.test(text)) return text;
  const bytes = Buffer.from(
    text.replace(/[\u0100-\uFFFF]/g, (character) => LATIN1_BYTES.get(character) ?? '\xFF'),
    'latin1',
  );
  return isUtf8(bytes) ? bytes.toString() : text;
}
