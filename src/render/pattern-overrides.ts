import type { Block } from '../formats/blocks.js';
import { filterHtml } from '../formats/filter-html.js';
import { escapeHtml, escapeUrl, splitHtml, tagName, withAttribute } from './html.js';

/** Where a block's attribute is in its HTML: inside an element, or in one of the element's attributes. */
type Place = readonly [element: RegExp, attribute?: string];

const PLACES: ReadonlyMap<string | null, Readonly<Record<string, Place>>> = new Map<string, Record<string, Place>>([
  ['core/paragraph', { content: [/^p$/] }],
  ['core/heading', { content: [/^h[1-6]$/] }],
  ['core/button', { text: [/^(?:a|button)$/], url: [/^a$/, 'href'] }],
  ['core/image', { url: [/^img$/, 'src'], alt: [/^img$/, 'alt'], id: [/^img$/, 'class'], caption: [/^figcaption$/] }],
]);

function field(value: unknown, name: unknown): unknown {
  const has = typeof value === 'object' && value !== null && typeof name === 'string' && Object.hasOwn(value, name);
  return has ? (value as Record<string, unknown>)[name] : undefined;
}

/** A pattern's block with the texts and images that one use of the pattern gives it, by the block's name. */
export function withOverrides(block: Block, overrides: unknown): Block {
  if (!overrides) return block;
  const { metadata } = block.attributes;
  let parts = block.parts.map((part) => (typeof part === 'string' ? part : withOverrides(part, overrides)));
  for (const [name, place] of Object.entries(PLACES.get(block.name) ?? {})) {
    const bindings = field(metadata, 'bindings');
    const source = field(field(bindings, name) ?? field(bindings, '__default'), 'source');
    const value = field(field(overrides, field(metadata, 'name')), name);
    if (source !== 'core/pattern-overrides' || (typeof value !== 'string' && typeof value !== 'number')) continue;
    const text = name === 'id' ? `wp-image-${value}` : String(value);
    parts = parts.map((part) => (typeof part === 'string' ? put(part, place, text) : part));
  }
  return { ...block, parts };
}

function put(html: string, [element, attribute]: Place, value: string): string {
  const pieces = splitHtml(html);
  const start = pieces.findIndex((piece, index) => index % 2 === 1 && element.test(tagName(piece)));
  const tag = pieces[start];
  if (tag === undefined) return html;
  if (attribute) {
    const escaped = attribute === 'href' || attribute === 'src' ? escapeUrl(value) : escapeHtml(value);
    const present = tag.includes(` ${attribute}=`) ? tag : tag.replace(/^<\w+/, `$& ${attribute}=""`);
    return pieces.with(start, withAttribute(present, attribute, escaped)).join('');
  }
  const closer = `/${tagName(tag)}`;
  const end = pieces.findLastIndex((piece) => tagName(piece) === closer);
  // The value comes from JSON in a comment, where it could have escaped the filtering of the post's own HTML.
  return end < start ? html : [...pieces.slice(0, start + 1), filterHtml(value, 'post'), ...pieces.slice(end)].join('');
}
