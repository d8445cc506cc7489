import { badInput } from '../errors.js';
import { TOOL_MESSAGE } from '../formats/dump/read-dump.js';

export type Format = 'dump' | 'wxr';

const HEAD_BYTES = 65_536;
// `#0` begins a line of PHP's stack traces.
const SQL = /^[ \t]*(?:-- |#(?!\d)|\/\*|(?:INSERT|REPLACE|CREATE|DROP|SET|USE|LOCK|START|TRUNCATE) )/im;
const TOOL_MESSAGES = new RegExp(`^(?:(?:${TOOL_MESSAGE.source})\\s*)+`, 'i');
/** A dump that held this would have its quotes escaped. */
const EXPORT_ROOT = /<rss\s[^<>]{0,2000}?xmlns:\w+="https?:\/\/wordpress\.org\/export\//;
const ROOT_BYTES = 4096;

/** Tells a file's kind by what it holds, and refuses any other kind. */
export async function tellFormat(name: string, read: () => AsyncIterable<Buffer>): Promise<Format> {
  const text = (await headOf(read())).toString('latin1').replace(/^(?:\xEF\xBB\xBF|\s)+/, '');
  const sql = text.search(SQL);
  const xml = text.search(/<rss[\s>]/);
  if (xml >= 0 && sql !== 0 && !/\b(?:INSERT|REPLACE) INTO\b/.test(text.slice(0, xml))) return 'wxr';
  if (text.replace(TOOL_MESSAGES, '').search(SQL) === 0) return 'dump';
  // PHP may have printed any number of notices first, and those of WordPress quote SQL.
  if (await holdsExport(read())) return 'wxr';

  if (text === '') throw badInput(`${name} is empty.`);
  if (/<(?:!doctype html|html|body|title|br ?\/?)[\s>]/i.test(text.slice(0, sql < 0 ? undefined : sql)))
    throw badInput(
      `${name} is a web page ("${gistOf(text)}"), not an export. The download failed: sign in and make it again.`,
    );
  if (sql >= 0 && !text.startsWith('<')) return 'dump';
  throw badInput(`${name} is neither a MySQL dump nor a WordPress export file (WXR).`);
}

export async function headOf(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const chunk of chunks) if ((head = Buffer.concat([head, chunk])).length >= HEAD_BYTES) break;
  return head;
}

async function holdsExport(chunks: AsyncIterable<Buffer>): Promise<boolean> {
  let text = '';
  for await (const chunk of chunks)
    if (EXPORT_ROOT.test((text = text.slice(-ROOT_BYTES) + chunk.toString('latin1')))) return true;
  return false;
}

function gistOf(page: string): string {
  const words = /<title[^>]*>([^<]+)/i.exec(page)?.[1] ?? page.slice(0, 2000).replace(/<[^>]*>/g, ' ');
  return words
    .replace(/[^!-~]+/g, ' ')
    .trim()
    .slice(0, 120);
}
