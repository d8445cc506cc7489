import { isUtf8 } from 'node:buffer';
import { decodeHTMLStrict } from 'entities';
import iconv from 'iconv-lite';
import { isIntactSerialized } from '../php.js';
import { looksSerialized, repairSerialized, withoutNul } from '../repair-serialized.js';
import { decodeDamagedUtf8 } from '../repair-text.js';

/** A stretch of an element's content, with one character for each byte. */
export interface Piece {
  readonly bytes: string;
  readonly isCdata: boolean;
}

export interface Decoding {
  /** A one-byte encoding that the file declares. */
  encoding?: string | undefined;
  /** Whether the file has shown that it is in that encoding. */
  isAsDeclared?: boolean;
  /** Those that the file itself spells out. They are expanded once, so they cannot multiply. */
  readonly entities: Map<string, string>;
  onRepair(fault: string): void;
}

/* eslint-disable no-control-regex -- these are the characters that XML forbids */
const UNUSUAL = /[^\t\n\x20-\x7F]/;
const FORBIDDEN = /[\x01-\x08\x0B\x0C\x0E-\x1F\uFFFE\uFFFF]/g;
/* eslint-enable no-control-regex */
const REFERENCE = /&(?:#(\d{1,7})|#x([\da-f]{1,6})|([a-z_][\w.-]{0,40}));/gi;

const SEVERITY = '(?:Deprecated|Notice|Strict Standards|Warning)';
const HTML_NOTICES = new RegExp(
  String.raw`^(?:<br />\r?\n<b>${SEVERITY}</b>: [^\r\n]* on line <b>\d+</b><br />\r?\n)+`,
);
const TEXT_NOTICES = new RegExp(String.raw`^(?:(?:\r?\n|PHP )${SEVERITY}: [^\r\n]* on line \d+\r?\n)+`);

/** The text without what no XML file can hold. Serialized PHP stays intact. */
export function withoutForbidden(text: string): string {
  const clean = text.replace(FORBIDDEN, '');
  if (clean.includes('\0')) return withoutNul(clean);
  return clean === text ? text : repairSerialized(clean);
}

/** An ampersand, or anything but printable ASCII. */
const NEEDS_DECODING = /[^ -%'-~]/;

/** The text that an element's content stands for. */
export function fieldText(content: readonly Piece[], decoding: Decoding): string {
  const all = withoutNotices(content, decoding);
  const only = all.length === 1 ? all[0] : undefined;
  if (only && !NEEDS_DECODING.test(only.bytes) && !looksSerialized(only.bytes)) return only.bytes;
  // White space beside CDATA, or around text on a line of its own, is the file's layout.
  const hasCdata = all.some(({ isCdata }) => isCdata);
  const pieces = hasCdata
    ? all.filter(({ bytes, isCdata }) => isCdata || /[^ \t\r\n]/.test(bytes))
    : all.map(unindented);
  const isPlain = pieces.every(({ bytes, isCdata }) => !UNUSUAL.test(bytes) && (isCdata || !bytes.includes('&')));
  const asWritten = isPlain ? pieces.map(({ bytes }) => bytes).join('') : decode(pieces, decoding, (bytes) => bytes);
  if (looksSerialized(asWritten) ? isIntactSerialized(asWritten) : isPlain)
    return isPlain ? asWritten : cleaned(asWritten, decoding);

  const hasReturns = pieces.some(({ bytes }) => bytes.includes('\r'));
  const quiet = { ...decoding, onRepair: () => undefined };
  const text = cleaned(
    hasReturns ? decode(pieces, quiet, (bytes) => bytes.replace(/\r+\n?/g, lineEnds)) : asWritten,
    decoding,
  );
  const mended = repairSerialized(text);
  if (mended !== text) decoding.onRepair('serialized values whose lengths were wrong');
  return mended;
}

/** What PHP prints while it works out a field comes between the opening tag and the value. */
function withoutNotices(pieces: readonly Piece[], decoding: Decoding): readonly Piece[] {
  const [first, second] = pieces;
  if (!first || first.isCdata || !first.bytes.includes(' on line ')) return pieces;
  // Without markup, a notice could be the field's own text, unless that follows in CDATA.
  const bytes = (second ? first.bytes.replace(TEXT_NOTICES, '') : first.bytes).replace(HTML_NOTICES, '');
  if (bytes === first.bytes) return pieces;
  decoding.onRepair('PHP notices inside values, which were dropped');
  return [{ bytes, isCdata: false }, ...pieces.slice(1)];
}

/** A file that was converted to CRLF twice has CR CR LF. */
const lineEnds = (run: string): string => (run.endsWith('\n') ? '\n' : '\n'.repeat(run.length));

const unindented = ({ bytes }: Piece): Piece => ({
  bytes: /^[ \t]*\r?\n/.test(bytes) ? bytes.replace(/^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g, '') : bytes,
  isCdata: false,
});

function cleaned(text: string, decoding: Decoding): string {
  const clean = withoutForbidden(text);
  if (clean !== text) decoding.onRepair('values with control characters, which were dropped');
  return clean;
}

function decode(pieces: readonly Piece[], decoding: Decoding, prepare: (bytes: string) => string): string {
  let text = '';
  for (const { bytes, isCdata } of pieces) {
    const characters = characterText(Buffer.from(prepare(bytes), 'latin1'), decoding);
    text += isCdata ? characters : expandReferences(characters, decoding);
  }
  return text;
}

function characterText(bytes: Buffer, decoding: Decoding): string {
  if (!decoding.isAsDeclared && isUtf8(bytes)) return bytes.toString();
  if (decoding.encoding) {
    // A short word in Cyrillic or Greek may be valid UTF-8 by chance. In Windows-1252 that is all but never so.
    decoding.isAsDeclared = decoding.encoding !== 'windows-1252';
    return iconv.decode(bytes, decoding.encoding);
  }
  decoding.onRepair('values with bytes that are not UTF-8, read as Windows-1252');
  return decodeDamagedUtf8(bytes);
}

function expandReferences(text: string, decoding: Decoding): string {
  return text.replace(REFERENCE, (reference, decimal?: string, hex?: string, name?: string) => {
    const code = decimal ? Number(decimal) : Number.parseInt(hex ?? '', 16);
    if (code < 0x20) return String.fromCharCode(code);
    const expanded = decoding.entities.get(name ?? '') ?? decodeHTMLStrict(reference);
    if (expanded === reference) decoding.onRepair('unknown or external entities, left as text');
    return expanded;
  });
}
