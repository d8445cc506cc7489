import iconv from 'iconv-lite';
import { badInput } from '../../errors.js';
import type { Chunks } from '../arriving-text.js';
import type { Decoding } from './field-text.js';

/** How far before `<rss` the declaration may be. Whatever PHP printed before that is passed on as it is. */
const PROLOG_BYTES = 65_536;
const ONE_BYTE = /^(?:iso-?8859|latin|windows-?(?:125|874)|cp-?125|koi8|mac|tis)/i;

/**
 * Passes the bytes on in a form where markup can be found byte by byte. In Shift JIS and its kin, half of a character
 * may look like `]`, so those become UTF-8 here. One-byte encodings are left to each field, since files that declare
 * one often hold UTF-8.
 */
export async function* applyDeclaredEncoding(chunks: Chunks, decoding: Decoding): AsyncGenerator<Buffer> {
  let head = Buffer.alloc(0);
  let isMarked = false;
  let convert: ((chunk: Buffer) => Buffer) | undefined;
  for await (const chunk of chunks) {
    if (convert) {
      yield convert(chunk);
      continue;
    }
    head = Buffer.concat([head, chunk]);
    isMarked ||= head.toString('hex', 0, 3) === 'efbbbf';
    const root = head.indexOf('<rss');
    if (root >= 0) {
      // A byte-order mark overrules the declaration.
      convert = converterFor(isMarked ? '' : head.toString('latin1', 0, root), decoding);
      yield convert(head);
    } else if (head.length > PROLOG_BYTES) {
      yield head.subarray(0, -PROLOG_BYTES);
      head = head.subarray(-PROLOG_BYTES);
    }
  }
  if (!convert) yield head;
}

function converterFor(prolog: string, decoding: Decoding): (chunk: Buffer) => Buffer {
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(prolog)?.[1] ?? 'utf-8';
  // A file that really was UTF-16 or UTF-32 has been converted before it comes here.
  if (/^(?:utf-?(?:8|16|32)|(?:us-)?ascii)/i.test(declared)) return (chunk) => chunk;
  if (!iconv.encodingExists(declared))
    throw badInput(`Line 1: the encoding "${String(declared)}" is unknown. Convert the file to UTF-8.`, { line: 1 });
  if (ONE_BYTE.test(declared)) {
    decoding.encoding = /^(?:iso-?8859-?1|latin-?1)$/i.test(declared) ? 'windows-1252' : declared;
    return (chunk) => chunk;
  }
  const decoder = iconv.getDecoder(declared);
  return (chunk) => Buffer.from(decoder.write(chunk));
}
