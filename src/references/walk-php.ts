import { endOf, matchFrom } from '../formats/matches.js';
import { keyOf, type Key } from './key-meaning.js';

/** Gets each scalar of a structure, and each of its keys, without the structure being built. */
export interface Visitor {
  value(text: string, key: Key | undefined): void;
  /** `position` counts the members before this one. */
  name(text: string, position: number, parent: Key | undefined): void;
}

/** How far a walk got, and whether it met no damage on the way. */
export interface Walked {
  end: number;
  intact: boolean;
}

const TOKEN =
  /[sE]:(\d+):"|([idbrR]):([^;]{0,40});|N;|(?:a:\d+|O:\d+:"[^"]{0,200}":\d+):\{|C:\d+:"[^"]{0,200}":(\d+):\{|\}/y;
const STRING_END = /";(?=[sidbaOCErR]:\d|[id]:-|N;|\}|$)/g;

/**
 * Walks serialized PHP from `start`. A search and replace leaves wrong string lengths all over real databases, and
 * a strict parser gives up on those, so this one looks for the string's end instead. It never recurses.
 * After damage, or when `wary`, long lengths are not followed: many false ones would take quadratic time.
 */
export function walkPhp(source: string, start: number, root: Key | undefined, visitor: Visitor, wary = false): Walked {
  const open: { key: Key | undefined; name?: string | undefined; members: number }[] = [];
  let intact = true;
  let end = start;
  do {
    const match = matchFrom(TOKEN, source, end);
    if (!match) return { end, intact: false };
    end = endOf(match);
    const [whole, length = match[4], type, number] = match;
    let text = type === 'i' || type === 'd' ? number : undefined;
    if (length !== undefined) {
      const closer = whole.startsWith('C') ? '}' : '";';
      let stop = advanceBytes(source, end, intact && !wary ? Number(length) : Math.min(Number(length), 500));
      if (!source.startsWith(closer, stop)) {
        intact = false;
        stop = matchFrom(STRING_END, source, end)?.index ?? source.length;
      }
      text = source.slice(end, stop);
      end = Math.min(stop + closer.length, source.length);
    }

    const frame = open.at(-1);
    const opens = length === undefined && whole.endsWith('{');
    if (whole === '}') open.pop();
    else if (frame && frame.name === undefined && !opens) {
      frame.name = text ?? '';
      visitor.name(frame.name, frame.members++, frame.key);
    } else {
      const key = frame ? keyOf(frame.name, frame.key) : root;
      if (frame) frame.name = undefined;
      if (opens) open.push({ key, members: 0 });
      else if (text) visitor.value(text, key);
    }
  } while (open.length > 0);
  return { end, intact };
}

/** PHP counts a string in UTF-8 bytes. Each half of a surrogate pair stands for two. */
function advanceBytes(source: string, from: number, bytes: number): number {
  let at = from;
  for (let left = bytes; left > 0 && at < source.length; at++) {
    const unit = source.charCodeAt(at);
    left -= unit < 0x80 ? 1 : unit < 0x800 || (unit >= 0xd800 && unit < 0xe000) ? 2 : 3;
  }
  return at;
}
