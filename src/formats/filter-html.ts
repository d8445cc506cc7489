import type { HtmlLevel } from './filter-html/allowed.js';
import { readTag, writeTag, type Tag } from './filter-html/tags.js';

export type { HtmlLevel };

/**
 * Removes the tags, attributes and addresses that someone without `unfiltered_html` may not save, and keeps every
 * other byte. Sanitizing libraries rebuild the document, which drops or rewrites what the block editor checks.
 */
export function filterHtml(html: string, level: HtmlLevel = 'post'): string {
  return rewrite(html, {
    tag: (tag) => writeTag(tag, level),
    comment: (text) => `<!--${filterComment(text, level)}-->`,
  });
}

/** The text without its tags, comments, scripts and styles. Entities stay as they are. */
export function stripTags(html: string): string {
  return rewrite(html.replace(/<(script|style)\b[^]*?(?:<\/\1>|$)/gi, ''), { tag: () => '', comment: () => '' });
}

/** One line of text with no markup, for a name or a label. */
export const plainLine = (html: string): string =>
  stripTags(html)
    .replace(/[\t\n\r ]+/g, ' ')
    .trim();

interface Writers {
  tag(tag: Tag): string;
  comment(text: string): string;
}

function rewrite(source: string, writers: Writers): string {
  const html = source.replace(/(?![\t\n\r\x7f-\x9f])\p{Cc}/gu, '');
  let result = '';
  let at = 0;
  for (let start = html.indexOf('<'); start >= 0; start = html.indexOf('<', at)) {
    result += html.slice(at, start);
    const ahead = html.slice(start + 1, start + 4);
    if (ahead === '!--') {
      const close = html.indexOf('-->', start + 2);
      result += writers.comment(html.slice(start + 4, close < 0 ? undefined : close));
      at = close < 0 ? html.length : close + 3;
    } else if (/^\/?[a-z]/i.test(ahead)) {
      const tag = readTag(html, start);
      if (!tag) return result + html.slice(start).replaceAll('<', '&lt;');
      result += writers.tag(tag);
      at = tag.end;
    } else {
      // Any other bracket could come to stand before a letter once the tag after it is gone.
      result += /^[ \d=]/.test(ahead) ? '<' : '&lt;';
      at = start + 1;
    }
  }
  return result + html.slice(at);
}

const BLOCK_WITH_ATTRIBUTES = /^(\s+\/?wp:[a-z][\w/-]*\s+)(\{[^]*\})(\s+\/?)$/;
const UNFINISHED_ATTRIBUTES = /^(\s+\/?wp:[a-z][\w/-]*\s+)\{[^]*/;

/** A block's attributes may be printed as HTML, so their texts are filtered too. */
function filterComment(text: string, level: HtmlLevel): string {
  const [, before, json, after] = BLOCK_WITH_ATTRIBUTES.exec(text) ?? [];
  // A block parser reads attributes on past the comment's end, into text that was never filtered as JSON.
  if (json === undefined)
    return text.replace(UNFINISHED_ATTRIBUTES, '$1').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const filtered = json.replace(/"(?:[^"\\]|\\[^])*"?/g, (literal) => filterJsonText(literal, level));
  return `${before}${filtered.replaceAll('<', '\\u003c').replaceAll('>', '\\u003e')}${after}`;
}

function filterJsonText(literal: string, level: HtmlLevel): string {
  let given: string;
  try {
    given = JSON.parse(literal) as string;
  } catch {
    return '""';
  }
  const safe = rewrite(given, { tag: (tag) => writeTag(tag, level), comment: () => '' });
  return safe === given ? literal : JSON.stringify(safe).replaceAll('--', '\\u002d\\u002d');
}
