import { decodeHTMLAttribute, escapeAttribute } from 'entities';
import { matchFrom } from '../matches.js';
import { allowsAttribute, allowsTag, type HtmlLevel } from './allowed.js';
import { safeAddress, safeStyle } from './values.js';

interface Attribute {
  name: string;
  /** Still encoded. */
  value: string;
  /** As it was written, with the white space before it. */
  source: string;
}

export interface Tag {
  name: string;
  /** `<name` or `</name`, as it was written. */
  opening: string;
  attributes: Attribute[];
  /** `>` or `/>`, with the white space before it. */
  ending: string;
  /** Where the text after the tag starts. */
  end: number;
}

const ADDRESS_ATTRIBUTES = ['href', 'src', 'cite', 'longdesc', 'poster', 'usemap'];

/** Reads the tag that starts at `start` the way a browser would. Undefined if the text ends before the tag does. */
export function readTag(html: string, start: number): Tag | undefined {
  let at = start;
  function take(pattern: RegExp): RegExpExecArray | null {
    const match = matchFrom(pattern, html, at);
    if (match) at = pattern.lastIndex;
    return match;
  }
  const [opening = '', name = ''] = take(/<\/?([^\t\n\f\r />]+)/y) ?? [];
  const attributes: Attribute[] = [];
  for (;;) {
    const ending = take(/[\t\n\f\r /]*>/y);
    if (ending) return { name: name.toLowerCase(), opening, attributes, ending: ending[0], end: at };
    const match = take(
      /[\t\n\f\r /]*([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"?|'([^']*)'?|([^\t\n\f\r >]*)))?/y,
    );
    if (!match) return undefined;
    const [source, attribute = '', doubleQuoted, singleQuoted, bare] = match;
    attributes.push({ name: attribute.toLowerCase(), value: doubleQuoted ?? singleQuoted ?? bare ?? '', source });
  }
}

/** The tag with only what the level allows, or nothing. */
export function writeTag(tag: Tag, level: HtmlLevel): string {
  if (!allowsTag(level, tag.name)) return '';
  if (tag.opening.startsWith('</')) return `${tag.opening}>`;
  const kept = tag.attributes.filter(({ name }) => allowsAttribute(level, tag.name, name));
  return tag.opening + kept.map(writeAttribute).join('') + tag.ending;
}

// Only a spelling that every later reader understands alike is kept as it came. Angle brackets are never part of one.
const PLAIN = /^[\t\n\r ]+[\w:-]+(?:=(?:"[^"<>]*"|'[^'"<>]*'))?$/;

function writeAttribute({ name, value, source }: Attribute): string {
  const given = decodeHTMLAttribute(value);
  const safe = name === 'style' ? safeStyle(given) : ADDRESS_ATTRIBUTES.includes(name) ? safeAddress(given) : given;
  if (safe === given && PLAIN.test(source)) return source;
  if (name === 'style' && safe === '') return '';
  return ` ${name}="${escapeAttribute(safe).replaceAll('<', '&lt;').replaceAll('>', '&gt;')}"`;
}
