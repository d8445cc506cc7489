import { endOf, matchFrom } from '../formats/matches.js';
import { unslash } from './decode-text.js';
import { keyOf, type Key } from './key-meaning.js';
import type { Visitor, Walked } from './walk-php.js';

const TOKEN = /[\s,]*(?:([[\]{}"'])|([\w$-]{1,100})\s*:|(-?\d[\d.eE+-]{0,40}|true|false|null)(?=\s*(?:[,\]}]|$)))/y;
const COLON = /\s*:/y;

/** Walks JSON, or a JavaScript literal, from the bracket at `start` until it closes or stops making sense. */
export function walkJson(source: string, start: number, root: Key | undefined, visitor: Visitor): Walked {
  const open: { key: Key | undefined; name?: string | undefined; members: number }[] = [];
  let end = start;
  do {
    const match = matchFrom(TOKEN, source, end);
    if (!match) return { end, intact: false };
    const [, mark] = match;
    let [, , name, text] = match;
    if (mark === '"' || mark === "'") {
      const stop = closingQuote(source, endOf(match), mark);
      if (stop < 0) return { end, intact: false };
      text = unslash(source.slice(endOf(match), stop));
      const colon = matchFrom(COLON, source, stop + 1);
      end = colon ? endOf(colon) : stop + 1;
      if (colon) name = text;
    } else end = endOf(match);

    const frame = open.at(-1);
    if (mark === '}' || mark === ']') open.pop();
    else if (frame && name !== undefined) {
      frame.name = name;
      visitor.name(name, frame.members++, frame.key);
    } else {
      const key = frame ? keyOf(frame.name, frame.key) : root;
      if (frame) frame.name = undefined;
      if (text === undefined) open.push({ key, members: 0 });
      else visitor.value(text, key);
    }
  } while (open.length > 0);
  return { end, intact: true };
}

function closingQuote(source: string, from: number, quote: string): number {
  for (let at = source.indexOf(quote, from); at >= 0; at = source.indexOf(quote, at + 1)) {
    let slashes = 0;
    while (source[at - slashes - 1] === '\\') slashes++;
    if (slashes % 2 === 0) return at;
  }
  return -1;
}
