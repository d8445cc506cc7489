import { matchFrom } from '../matches.js';
import { looksSerialized } from '../repair-serialized.js';
import type { ElementNames } from './element-names.js';
import type { Markup } from './markup.js';
import type { WxrRecord } from './vocabulary.js';

/** One CDATA section of ASCII without `]`, or a line of it without `&` or `<`. */
const TEXT = String.raw`(?:<!\[CDATA\[([\t\n -\\^-~]*)\]\]>|([ -%'-;=-~]*))`;
const FIELD = new RegExp(String.raw`<([\w:]{1,60})(?: domain="([\w-]+)" nicename="([\w%-]+)")?>${TEXT}</\1>`, 'y');
const POST_META = new RegExp(
  String.raw`<wp:postmeta>\s*<wp:meta_key>${TEXT}</wp:meta_key>\s*<wp:meta_value>${TEXT}</wp:meta_value>\s*</wp:postmeta>`,
  'y',
);

/**
 * Most of a file is fields and meta that need no decoding or mending. This adds one of them to its record in a third of
 * the time, or returns false and leaves the position as it was.
 */
export const readPlain = (markup: Markup, elements: ElementNames, parent: WxrRecord): boolean =>
  (parent.name === 'item' && readMeta(markup, elements, parent)) || readField(markup, elements, parent);

function readField(markup: Markup, elements: ElementNames, parent: WxrRecord): boolean {
  const match = matchFrom(FIELD, markup.text, markup.at);
  if (!match) return false;
  const { name, role } = elements.of(match[1] ?? '');
  const text = match[4] ?? match[5] ?? '';
  if (role !== 'field' || looksSerialized(text)) return false;
  if (name === 'category') {
    const fields = { domain: match[2], nicename: match[3], name: text };
    parent.children.push({ name, line: markup.line(), fields, children: [] });
  } else parent.fields[name] = text;
  markup.at += match[0].length;
  return true;
}

function readMeta(markup: Markup, elements: ElementNames, item: WxrRecord): boolean {
  const name = 'wp:postmeta';
  const match = matchFrom(POST_META, markup.text, markup.at);
  if (!match || elements.of(name).name !== name) return false;
  const [key, value] = [match[1] ?? match[2] ?? '', match[3] ?? match[4] ?? ''];
  if (looksSerialized(key) || looksSerialized(value)) return false;
  const fields = { 'wp:meta_key': key, 'wp:meta_value': value };
  item.children.push({ name, line: markup.line(), fields, children: [] });
  markup.at += match[0].length;
  return true;
}
