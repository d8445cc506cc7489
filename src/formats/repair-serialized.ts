import { matchFrom } from './matches.js';
import { isIntactSerialized } from './php.js';

const STARTS_SERIALIZED = /^(?:a:\d+:\{|[OCs]:\d+:")/;
const STRING_START = /s:(\d+):"/g;
const WHAT_FOLLOWS = String.raw`";(?=\}*(?:$|N;|[bidrR]:[^;]{1,32};|[sOCE]:\d+:"|a:\d+:\{))`;
const STRING_END = new RegExp(WHAT_FOLLOWS, 'g');
const STRING_END_HERE = new RegExp(WHAT_FOLLOWS, 'y');

export const looksSerialized = (text: string): boolean => STARTS_SERIALIZED.test(text);

/**
 * Mends serialized PHP whose strings no longer have their stated lengths. Where a string only lost the carriage
 * returns of its line ends, as XML makes it, they are put back. Text that cannot be mended is returned as it is.
 */
export function repairSerialized(text: string): string {
  if (!looksSerialized(text) || isIntactSerialized(text)) return text;
  const mended = Buffer.from(mendStrings(Buffer.from(text).toString('latin1')), 'latin1').toString();
  return isIntactSerialized(mended) ? mended : text;
}

function mendStrings(bytes: string): string {
  let result = '';
  let position = 0;
  for (let start = matchFrom(STRING_START, bytes, 0); start; start = matchFrom(STRING_START, bytes, position)) {
    const from = start.index + start[0].length;
    const stated = Number(start[1]);
    const end = matchFrom(STRING_END_HERE, bytes, from + stated)?.index ?? nearestEnd(bytes, from, stated);
    if (end === undefined) break;
    const found = bytes.slice(from, end);
    const restored = found.replace(/\r?\n/g, '\r\n');
    const value = restored.length === stated ? restored : found;
    result += `${bytes.slice(position, start.index)}s:${value.length}:"${value}";`;
    position = end + 2;
  }
  return result + bytes.slice(position);
}

/** A string may itself hold serialized text, and so several places that look like its end. */
function nearestEnd(bytes: string, from: number, stated: number): number | undefined {
  let best = matchFrom(STRING_END, bytes, from)?.index;
  if (best === undefined || !looksSerialized(bytes.slice(from, best))) return best;
  for (let next = matchFrom(STRING_END, bytes, best + 2); next; next = matchFrom(STRING_END, bytes, best + 2)) {
    if (Math.abs(next.index - from - stated) >= Math.abs(best - from - stated)) break;
    best = next.index;
  }
  return best;
}

/**
 * PostgreSQL cannot hold NUL. PHP puts two in the name of each private or protected property: those become U+2400,
 * so that the names stay distinct. Any other is dropped.
 */
export function withoutNul(text: string): string {
  if (!looksSerialized(text)) return text.replaceAll('\0', '');
  const marked = text.replace(/(s:\d+:")\0([^\0"]{1,255})\0/g, '$1\u2400$2\u2400');
  return repairSerialized(marked.replaceAll('\0', ''));
}
