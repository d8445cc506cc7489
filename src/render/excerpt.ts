import { hasBlocks, innerBlocks, parseBlocks, type Block } from '../formats/blocks.js';
import { MARKUP, stripTags } from './html.js';
import { isHidden, savedHtml } from './saved-blocks.js';

const core = (names: string): (string | null)[] => names.split(' ').map((name) => `core/${name}`);
const PROSE = new Set([
  null,
  ...core('freeform heading html list media-text paragraph preformatted pullquote quote table verse'),
]);
const WRAPPERS = new Set(core('columns column group'));
const FOOTNOTE_MARK = /<sup data-fn="[^"<>]+" class="[^"<>]+">\s*<a [^<>]+>\d+<\/a>\s*<\/sup>/g;

export interface ExcerptLength {
  readonly count: number;
  /** Languages written without spaces are counted in characters. */
  readonly unit: 'words' | 'characters';
}

export function excerptLengthFor(locale: string): ExcerptLength {
  if (locale === 'ja') return { count: 110, unit: 'characters' };
  return { count: 55, unit: /^(?:zh|th)(?:_|$)/.test(locale) ? 'characters' : 'words' };
}

/** The HTML of the blocks that are prose. Images, embeds, buttons and patterns have no place in an excerpt. */
export function proseOf(content: string): string {
  const html = hasBlocks(content) ? parseBlocks(content).map(proseOfBlock).join('') : content;
  return html.includes('data-fn=') ? html.replace(FOOTNOTE_MARK, '') : html;
}

function proseOfBlock(block: Block): string {
  if (isHidden(block)) return '';
  const inner = innerBlocks(block);
  if (WRAPPERS.has(block.name)) return proseInside(block);
  const isFlat = inner.every((child) => PROSE.has(child.name) && innerBlocks(child).length === 0);
  return PROSE.has(block.name) && isFlat ? savedHtml(block) : '';
}

/** Inside a wrapper, a block that holds others gives only their HTML, so a quotation loses its citation. */
function proseInside(block: Block): string {
  if (isHidden(block) || !(PROSE.has(block.name) || WRAPPERS.has(block.name))) return '';
  const inner = innerBlocks(block);
  return inner.length > 0 ? inner.map(proseInside).join('') : savedHtml(block);
}

/** A beginning that surely holds more than `words` words, so that the rest of a long post need not be formatted. */
export function openingOf(html: string, words: number): string {
  const token = new RegExp(`${MARKUP.source}|[^ \\t\\r\\n<]+[ \\t\\r\\n]?`, 'g');
  let seen = 0;
  for (let match; (match = token.exec(html));) {
    if (match[1] === undefined) {
      if (match[0].charCodeAt(match[0].length - 1) <= 32 && ++seen > words + 1) return html.slice(0, token.lastIndex);
    } else if (/^<s(?:cript|tyle)/i.test(match[1])) break;
  }
  return html;
}

/** The first words of the text, without its tags, and `more` after them if there were others. */
export function trimWords(html: string, { count, unit }: ExcerptLength, more: string): string {
  const words = stripTags(html)
    .split(/[ \t\r\n]+/)
    .filter(Boolean);
  const units = unit === 'words' ? words : (words.join(' ').match(/&#?\w{1,32};|./gsu) ?? []);
  return units.slice(0, count).join(unit === 'words' ? ' ' : '') + (units.length > count ? more : '');
}
