import { parseShortcodes, type Shortcode } from '../formats/shortcodes.js';
import { MARKUP } from './html.js';

interface Names {
  has(name: string): boolean;
}

/** Brackets inside a tag or a comment never count: markup put into an attribute could break out of it. */
export function findShortcodes(html: string, names: Names): Shortcode[] {
  if (!html.includes('[')) return [];
  const outline = html.replace(MARKUP, (markup) => markup.replace(/[[\]]/g, ' '));
  return parseShortcodes(html, { names, outline });
}

/** Puts each shortcode's output in its place. `found` and `outputs` are in the same order. */
export function replaceShortcodes(html: string, found: readonly Shortcode[], outputs: readonly string[]): string {
  let result = '';
  let position = 0;
  found.forEach(({ start, end, escaped }, index) => {
    const before = html.slice(position, start);
    const output = escaped ? html.slice(start + 1, end - 1) : (outputs[index] ?? '');
    // A shortcode alone in a paragraph stands in its place, since most give a figure or a div.
    const lead = before.trimEnd();
    const tail = escaped || !lead.endsWith('<p>') ? null : /^\s*<\/p>/.exec(html.slice(end, end + 40));
    result += (tail ? lead.slice(0, -'<p>'.length) : before) + output;
    position = end + (tail?.[0].length ?? 0);
  });
  return result + html.slice(position);
}

/** Removes the named shortcodes with what they enclose. */
export const stripShortcodes = (html: string, names: Names): string =>
  replaceShortcodes(html, findShortcodes(html, names), []);
