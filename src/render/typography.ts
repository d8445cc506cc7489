import { mapText } from './html.js';

const VERBATIM = new Set(['pre', 'code', 'kbd', 'style', 'script', 'tt']);
const MAY_CHANGE = /['"`&-]|\.\.\.|\(tm\)|\dx\d/;
const MARKS = /\.\.\.|``|''|['"]|-{1,3}| \(tm\)/g;
const BARE_AMPERSAND = /&(?!#\d+;|#x[\da-f]+;|[a-z][a-z\d]{1,31};)/gi;
const DIMENSIONS = /(?<![\w.,])(0[\d.,]+|[1-9][\d.,]*)x(?=\d[\d.,]{0,20}\b)/g;
const ELISION = /^'(?:tain't|twere|twas|tis|twill|til|bout|nuff|round|cause|em|\d\d(?![%\d]|[.,]\d))/;

const FIXED: Readonly<Record<string, string>> = {
  '...': '&#8230;',
  '``': '&#8220;',
  "''": '&#8221;',
  '---': '&#8212;',
  ' (tm)': ' &#8482;',
};
const QUOTES = {
  "'": { opening: '&#8216;', closing: '&#8217;', apostrophe: '&#8217;', afterDigit: '&#8242;' },
  '"': { opening: '&#8220;', closing: '&#8221;', apostrophe: '&#8221;', afterDigit: '&#8243;' },
};
type Quote = keyof typeof QUOTES;
type Role = keyof (typeof QUOTES)[Quote];

/** Typographic quotes, dashes, ellipses, primes and times signs. Code and the named shortcodes' tags are left alone. */
export function texturize(html: string, shortcodes?: { has(name: string): boolean }): string {
  if (!MAY_CHANGE.test(html)) return html;
  const aroundShortcodes = (text: string): string => {
    if (!shortcodes || !text.includes('[')) return texturizeText(text);
    let result = '';
    let position = 0;
    // The second form is a tag that HTML cuts short, as in [caption caption="<b>…</b>"].
    for (const { 0: tag, 1: name = '', index } of text.matchAll(/\[\/?([\w-]+)(?![\w-])[^[\]]*(?:\]|$)/g)) {
      if (!shortcodes.has(name)) continue;
      result += texturizeText(text.slice(position, index)) + tag;
      position = index + tag.length;
    }
    return result + texturizeText(text.slice(position));
  };
  return mapText(html, VERBATIM, aroundShortcodes, encodeAmpersands);
}

/** WordPress corrects the spelling of its own name. */
export const capitalizeWordPress = (html: string): string =>
  html.includes('Wordpress') ? html.replace(/(?<=[ >(]|&#8216;|&#8220;)Wordpress/g, 'WordPress') : html;

const encodeAmpersands = (text: string): string => (text.includes('&') ? text.replace(BARE_AMPERSAND, '&#038;') : text);

function texturizeText(text: string): string {
  if (!MAY_CHANGE.test(text)) return text;
  if (!text.includes('<')) return texturizeWords(text);
  // WordPress takes any bare < for the start of a tag.
  return text
    .split(/(<[^>]*>?)/)
    .map((piece, index) => (index % 2 === 0 ? texturizeWords(piece) : encodeAmpersands(piece)))
    .join('');
}

function texturizeWords(text: string): string {
  const isOpen = { "'": false, '"': false };
  let openedAt = -1;
  const marked = text.replace(MARKS, (mark, at: number) => {
    if (mark !== "'" && mark !== '"') return FIXED[mark] ?? dash(text, at, mark);
    let role = roleOf(text, at, mark);
    if (role === undefined) return mark;
    // 6" is inches, unless the number is all that is quoted, or no later mark could end the quotation.
    if (role === 'afterDigit' && isOpen[mark] && (quotesNumber(text, openedAt, at) || !closesLater(text, at, mark)))
      role = 'closing';
    if (role === 'opening') openedAt = at;
    if (role === 'opening' || role === 'closing') isOpen[mark] = role === 'opening';
    return QUOTES[mark][role];
  });
  return encodeAmpersands(/\dx\d/.test(marked) ? marked.replace(DIMENSIONS, '$1&#215;') : marked);
}

const isDigit = (character: string): boolean => character >= '0' && character <= '9';
const isSpace = (character: string): boolean => ' \n\t\r\u00a0'.includes(character);
const spaceBefore = (text: string, at: number): boolean => isSpace(text.charAt(at - 1)) || text.endsWith('&nbsp;', at);
const spaceAt = (text: string, at: number): boolean => isSpace(text.charAt(at)) || text.startsWith('&nbsp;', at);

// charAt gives '' beyond either end of the text, which counts as a space.
function dash(text: string, at: number, mark: string): string {
  const standsAlone = spaceBefore(text, at) && spaceAt(text, at + mark.length);
  if (mark === '-') return standsAlone ? '&#8211;' : mark;
  if (standsAlone) return '&#8212;';
  return text.endsWith('xn', at) ? mark : '&#8211;'; // xn-- starts an international domain name
}

/** None for a single quote that WordPress leaves straight, such as the second in "'so'". */
function roleOf(text: string, at: number, mark: Quote): Role | undefined {
  const before = text.charAt(at - 1);
  const startsWord = spaceBefore(text, at) || '([{-'.includes(before) || text.endsWith('&lt;', at);
  if (mark === '"') {
    if (startsWord && (at + 1 === text.length || !spaceAt(text, at + 1))) return 'opening';
  } else {
    const ahead = text.slice(at, at + 12);
    if (ELISION.test(ahead)) return 'apostrophe';
    if (startsWord || before === '"') return 'opening';
    if (!spaceAt(text, at + 1) && !/^'(?:[.,:;!?"'(){}[\]-]|&[lg]t;)/.test(ahead)) return 'apostrophe';
    if (!isDigit(before) && /^'(?:["({[]|&lt;)/.test(ahead)) return undefined;
  }
  // Two digits after an apostrophe are a year, and not a measure.
  if (text[at - 3] === "'" && /^\d\d$/.test(text.slice(at - 2, at))) return 'closing';
  return isDigit(before) ? 'afterDigit' : 'closing';
}

const quotesNumber = (text: string, from: number, to: number): boolean =>
  to - from < 30 && text[from] === text[to] && /^\d[\d.,]*$/.test(text.slice(from + 1, to));

function closesLater(text: string, from: number, mark: Quote): boolean {
  for (let at = text.indexOf(mark, from + 1); at !== -1; at = text.indexOf(mark, at + 1)) {
    const role = roleOf(text, at, mark);
    if (role && role !== 'apostrophe') return role !== 'opening';
  }
  return false;
}
