import iconv from 'iconv-lite';
import { badInput } from '../../errors.js';
import type { Chunks } from '../arriving-text.js';
import type { Decoding } from './field-text.js';

const HEAD_BYTES = 65_536;
const ONE_BYTE = /^(?:iso-?8859|latin|windows-?(?:125|874)|cp-?125|koi8|mac|tis)/i;

/**
 * Passes the bytes on in a form where markup can be found byte by byte. In Shift JIS and its kin, half of a character
 * may look like `]`, so those become UTF-8 here. One-byte encodings are left to each field, since files that declare
 * one often hold UTF-8.
 */
export async function* applyDeclaredEncoding(chunks: Chunks, decoding: Decoding): AsyncGenerator<Buffer> {
  let head = Buffer.alloc(0);
  let convert: ((chunk: Buffer) => Buffer) | undefined;
  for await (const chunk of chunks) {
    if (convert) yield convert(chunk);
    else if ((head = Buffer.concat([head, chunk])).includes('<rss') || head.length >= HEAD_BYTES)
      yield (convert = converterFor(head, decoding))(head);
  }
  if (!convert) yield head;
}

function converterFor(head: Buffer, decoding: Decoding): (chunk: Buffer) => Buffer {
  const text = head.toString('latin1', 0, HEAD_BYTES);
  const prolog = text.split('<rss', 1)[0] ?? '';
  const declared = /<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(prolog)?.[1] ?? 'utf-8';
  // A file that really was UTF-16 has been converted before it comes here.
  if (text.startsWith('\xEF\xBB\xBF') || /^(?:utf-?(?:8|16)|(?:us-)?ascii)/i.test(declared)) return (chunk) => chunk;
  if (!iconv.encodingExists(declared))
    throw badInput(`Line 1: the encoding "${String(declared)}" is unknown. Convert the file to UTF-8.`, { line: 1 });
  if (ONE_BYTE.test(declared)) {
    decoding.encoding = /^(?:iso-?8859-?1|latin-?1)$/i.test(declared) ? 'windows-1252' : declared;
    return (chunk) => chunk;
  }
  const decoder = iconv.getDecoder(declared);
  return (chunk) => Buffer.from(decoder.write(chunk));
}
