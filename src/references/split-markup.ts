import { endOf, matchFrom } from '../formats/matches.js';
import { keyOf, meaningOf, type Key } from './key-meaning.js';
import { PLAIN_ATTRIBUTES, TEXT_TAGS } from './key-words.js';
import { walkJson } from './walk-json.js';
import { walkPhp, type Visitor, type Walked } from './walk-php.js';

/** What the parts of a text are handed to. */
export interface MarkupVisitor extends Visitor {
  /** An attribute whose value may name a file, but whose number means nothing. */
  plain(text: string): void;
  /** A stretch of a structure that was damaged, so that its names and values may have been paired wrongly. */
  damaged(text: string, key: Key | undefined): void;
  /** A gallery that shows whatever is attached to a post: the one with this ID, or for 0 its own. */
  attachedTo(postId: number): void;
}

const PART = new RegExp(
  [
    // Looking back from the sign is much faster than trying every word as a name.
    /=(?<=([\w:.-]{1,100})\s{0,3}=)\s{0,3}(?:"([^"]*)"|'([^']*)'|(?=([“”″‘’]?\d[\d,]{0,2000}[“”″’′]?)(?:[\s\]>&#]|\/[\]>]|$)))/,
    /(<!--\s{1,9}wp:|<|\[)([a-zA-Z][\w/-]{0,100})/,
    /(\{\s{0,99}(?:["']|[\w$]{1,100}\s?:)|\[\s{0,99}(?:[{["']|\d{1,15},))/,
    /(a:(?<![a-zA-Z].:)\d+:\{|[OCs]:(?<![a-zA-Z].:)\d+:")/,
  ]
    .map((part) => part.source)
    .join('|'),
  'g',
);
const ENCLOSED =
  /(?:[^<>[\]]{0,200}[\]>]\s{0,9}(?:<!\[CDATA\[)?(\d[\d, ]{0,500})(?:\]\]>)?\s{0,9}[[<]\/|\s(\d[\d, ]{0,500})\/?\])/y;

/**
 * Hands over the structured parts of a text, wherever they sit in it: the attributes of tags and shortcodes, JSON
 * (a block's attributes among it) and serialized PHP. Returns the text between them.
 */
export function splitMarkup(text: string, key: Key | undefined, visitor: MarkupVisitor): string {
  const rest: string[] = [];
  let at = 0;
  let taken = 0;
  let wary = false;
  let tag: { key: Key; isHtml: boolean; end: number } | undefined;
  for (let match = matchFrom(PART, text, at); match; match = matchFrom(PART, text, at)) {
    at = endOf(match);
    const [, attribute, doubleQuoted, singleQuoted, unquoted, opener, tagName, json] = match;
    if (tagName) {
      tag = { key: { name: tagName }, isHtml: opener === '<', end: at };
      readTag(text, at, tag.key, opener === '[', visitor);
      continue;
    }
    if (attribute) {
      const value = doubleQuoted ?? singleQuoted ?? unquoted ?? '';
      // Such a value ran into the opening quote of another, or into an escaped one, so it is left as text.
      if (/(?:\\|(?:\s|\[\w+\+)[\w-]{1,100}=)$/.test(value.slice(-102))) {
        at -= value.length + 1;
        continue;
      }
      if (!key && unquoted !== undefined && isEquation(text, match.index, attribute)) continue;
      if (tag?.isHtml && isPlain(attribute.toLowerCase(), tag.key.name)) visitor.plain(value);
      else visitor.value(value, keyOf(attribute, tag?.key ?? key));
    } else {
      // In prose, "[12, 15]" cites two sources.
      if (!key && /\d,$/.test(json ?? '')) continue;
      // Only a block's attributes follow their tag at once.
      const around = tag && match.index - tag.end < 3 && text[tag.end] === ' ' ? tag.key : key;
      const { end, intact }: Walked = json
        ? walkJson(text, match.index, around, visitor)
        : walkPhp(text, match.index, around, visitor, wary);
      wary ||= !json && !intact;
      if (!intact) visitor.damaged(text.slice(match.index, end + 200), around);
      at = Math.max(end, match.index + 1);
      // What only began like a structure stays whole, for it may make sense once it is unescaped.
      if (!intact && !/["']/.test(text.slice(match.index, end))) continue;
    }
    if (unquoted !== undefined) continue;
    // An attribute's name stays, since what looked like one may be the end of some base64.
    rest.push(text.slice(taken, match.index));
    taken = at;
  }
  return taken === 0 ? text : [...rest, text.slice(taken)].join('\n');
}

const isPlain = (attribute: string, tag: string): boolean =>
  PLAIN_ATTRIBUTES.has(attribute) || (attribute === 'id' && /^(?:div|span|p|a|li|h\d|section|t[rd])$/i.test(tag));

/** Whether this equals sign is prose, as in "n = 150": it has a space before it, and no tag is open. */
function isEquation(text: string, sign: number, name: string): boolean {
  if (text[sign - 1] !== ' ' || meaningOf({ name }) !== 'unknown') return false;
  const before = text.slice(Math.max(0, sign - 500), sign);
  return before.lastIndexOf('[') <= before.lastIndexOf(']') && before.lastIndexOf('<') <= before.lastIndexOf('>');
}

/** Reads `[photo 12]`, `<image>12</image>`, and the `[gallery]` that lists no IDs. */
function readTag(text: string, from: number, tag: Key, isShortcode: boolean, visitor: MarkupVisitor): void {
  if (isShortcode && (tag.name === 'gallery' || tag.name === 'playlist')) {
    const [attributes = ''] = text.slice(from, from + 500).split(']', 1);
    if (!/\b(?:ids|include)\s*=\s*[^\s\d]{0,9}\d/.test(attributes)) {
      visitor.attachedTo(Number(/\bid\s*=\s*["']?(\d{1,15})/.exec(attributes)?.[1] ?? 0));
    }
  }
  if ((tag.name.length < 3 && tag.name !== 'id') || TEXT_TAGS.has(tag.name.toLowerCase())) return;
  const match = matchFrom(ENCLOSED, text, from);
  if (!match) return;
  // "[about 150]" and "[Smith 2019]" are prose, which a name like `acme_hero` is not.
  if (match[2] !== undefined && !/^[a-z]\w*[_-]\w/.test(tag.name) && meaningOf(tag) === 'unknown') return;
  visitor.value(match[1] ?? match[2] ?? '', tag);
}
