import type { Block } from '../formats/blocks.js';
import { attributesOf, tagName, withAttribute } from './html.js';
import { addParagraphs } from './paragraphs.js';

/** Their saved markup is only a template, which would show as stray "No results" and "Next page" texts. */
const TEMPLATES = new Set(['core/query', 'core/terms-query', 'core/comments', 'core/navigation', 'core/social-links']);

/** WordPress adds the block's class to these when it renders them, since older posts were saved without it. */
const CLASSED: ReadonlyMap<string | null, RegExp> = new Map([
  ['core/paragraph', /^p$/],
  ['core/heading', /^h[1-6]$/],
  ['core/list', /^[ou]l$/],
]);

/** Whether its author hid the block in the editor. */
export const isHidden = ({ attributes }: Block): boolean =>
  (attributes.metadata as { blockVisibility?: unknown } | null | undefined)?.blockVisibility === false;

/** A block as it was saved, with every block inside it. */
export function savedHtml(block: Block): string {
  if (isHidden(block)) return '';
  let html = '';
  for (const part of block.parts) html += typeof part === 'string' ? part : savedHtml(part);
  return finishBlock(block, html);
}

/** What a block with no renderer gives, from its saved HTML with its inner blocks in place. */
export function finishBlock({ name }: Block, html: string): string {
  if (name === null) return html;
  if (TEMPLATES.has(name)) return '';
  if (name === 'core/shortcode') return addParagraphs(html);
  if (name === 'core/image' && !html.includes(' src=')) return '';
  const element = CLASSED.get(name);
  return element ? withClass(html, element, `wp-block-${name.slice('core/'.length)}`) : html;
}

function withClass(html: string, element: RegExp, className: string): string {
  const start = html.indexOf('<');
  const end = html.indexOf('>', start) + 1;
  const tag = html.slice(start, end);
  const name = tagName(tag);
  if (!element.test(name) || tag.includes(className)) return html;
  const classes = tag.includes('=') ? attributesOf(tag).get('class') : undefined;
  const changed =
    classes === undefined
      ? `<${name} class="${className}"${tag.slice(name.length + 1)}`
      : withAttribute(tag, 'class', `${classes} ${className}`);
  return html.slice(0, start) + changed + html.slice(end);
}
