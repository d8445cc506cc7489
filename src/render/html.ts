// Stored HTML is often broken and must come out as it went in, so it is cut at its tags and never parsed into a tree.

/** A comment or a tag. One that never ends runs to the end of the text, so no search is ever repeated. */
export const MARKUP = /(<!--[^]*?(?:-->|$)|<[a-zA-Z/!?][^>]*>?)/g;

/** Text at the even positions, and a tag or comment at each odd one. */
export const splitHtml = (html: string): string[] => html.split(MARKUP);

/** In lower case, with a slash before it for a closing tag. Empty for a comment. */
export const tagName = (tag: string): string => /^<(\/?[a-z][a-z0-9-]*)/i.exec(tag)?.[1]?.toLowerCase() ?? '';

/** Changes the text between tags, except inside the `skipped` elements. */
export function mapText(
  html: string,
  skipped: ReadonlySet<string>,
  change: (text: string) => string,
  changeTag?: (tag: string) => string,
): string {
  const open: string[] = [];
  let result = '';
  splitHtml(html).forEach((piece, index) => {
    if (index % 2 === 0) {
      result += open.length > 0 || piece === '' ? piece : change(piece);
      return;
    }
    const name = tagName(piece);
    if (skipped.has(name)) open.push(name);
    else if (open.length > 0 && name === `/${open.at(-1)}`) open.pop();
    result += changeTag && name ? changeTag(piece) : piece;
  });
  return result;
}

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#039;',
};

/** For text and attribute values. Entities that are already there stay. */
export const escapeHtml = (text: string): string =>
  text.replace(/[<>"']|&(?!#?\w{1,32};)/g, (character) => ESCAPES[character] ?? character);

/** An address for an attribute, or nothing if its scheme could run a script. */
export function escapeUrl(url: string): string {
  const address = url.trim();
  return /^(?:https?:|[^:&]*(?:[/?#]|$))/i.test(address) ? escapeHtml(address) : '';
}

/** Attributes with a space before each. Those that are undefined are left out. */
export const attributesHtml = (attributes: Readonly<Record<string, string | number | undefined>>): string =>
  Object.entries(attributes)
    .map(([name, value]) => (value === undefined ? '' : ` ${name}="${escapeHtml(String(value))}"`))
    .join('');

const ATTRIBUTE = /([^\s"'<>/=]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|([^\s>]*)))?/g;

/** A tag's attributes by lower-case name, with their values as written. */
export function attributesOf(tag: string): Map<string, string> {
  const attributes = new Map<string, string>();
  for (const [, name = '', double, single, bare] of tag.slice(tagName(tag).length + 1).matchAll(ATTRIBUTE)) {
    if (!attributes.has(name.toLowerCase())) attributes.set(name.toLowerCase(), double ?? single ?? bare ?? '');
  }
  return attributes;
}

/** Replaces the value of an attribute that the tag has. The new value must already be escaped. */
export function withAttribute(tag: string, name: string, value: string): string {
  return tag.replace(ATTRIBUTE, (whole, found: string, _double, single?: string) => {
    const quote = single === undefined ? '"' : "'";
    return found.toLowerCase() === name
      ? `${name}=${quote}${value.replaceAll(quote, escapeHtml(quote))}${quote}`
      : whole;
  });
}

const UNREAD = new Set(['script', 'style']);

/** What a reader would see, with entities left as they are. */
export function stripTags(html: string): string {
  let text = '';
  mapText(html, UNREAD, (piece) => ((text += piece), ''));
  return text;
}
