import { escapeHtml, mapText, splitHtml, tagName } from './html.js';

const UNLINKED = new Set(['a', 'code', 'pre', 'script', 'style']);
const ADDRESS =
  /(?<![^\s(])(?:(?:https?|ftp):\/\/[^\s<>"]+|www\.[^\s<>"]+|[\w.+-]{1,64}@(?:[\w-]{1,63}\.){1,8}[a-z]{2,24}\b)/gi;
const VOID = new Set('area base br col embed hr img input link meta param source track wbr'.split(' '));
const MAX_OPEN = 100;

/** Makes links of bare web and mail addresses. Those to other sites are marked as a visitor's. */
export function linkAddresses(html: string, home: string): string {
  if (!/:\/\/|www\.|@/i.test(html)) return html;
  return mapText(html, UNLINKED, (text) =>
    text.replace(ADDRESS, (found) => {
      const address = withoutPunctuation(found);
      const isWeb = /^(?:\w+:\/\/|www\.)/i.test(address);
      const url = isWeb ? address.replace(/^(?=www\.)/i, 'http://') : `mailto:${address}`;
      const rel = !isWeb ? '' : `${url}/`.startsWith(`${home}/`) ? ' rel="ugc"' : ' rel="nofollow ugc"';
      return `<a href="${escapeHtml(url)}"${rel}>${isWeb ? url : address}</a>${found.slice(address.length)}`;
    }),
  );
}

/** A full stop after an address belongs to the sentence, and so does a bracket that the address did not open. */
function withoutPunctuation(address: string): string {
  let unopened = address.split(')').length - address.split('(').length;
  let end = address.length;
  while (end > 0 && (".,;:!?'".includes(address.charAt(end - 1)) || (address[end - 1] === ')' && unopened-- > 0)))
    end--;
  return address.slice(0, end);
}

/** Closes what a comment left open and drops what it never opened, so that it cannot restyle the page around it. */
export function balanceTags(html: string): string {
  const open: string[] = [];
  const closeFrom = (depth: number): string =>
    open
      .splice(depth)
      .reverse()
      .map((name) => `</${name}>`)
      .join('');
  const pieces = splitHtml(html).map((piece, index) => {
    const name = index % 2 === 1 ? tagName(piece) : '';
    if (name.startsWith('/')) return open.includes(name.slice(1)) ? closeFrom(open.lastIndexOf(name.slice(1))) : '';
    if (name === '' || VOID.has(name) || piece.endsWith('/>')) return piece;
    if (open.length === MAX_OPEN) return '';
    open.push(name);
    return piece;
  });
  return pieces.join('') + closeFrom(0);
}
