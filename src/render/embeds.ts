import { createHash } from 'node:crypto';
import { serialize } from '../formats/php.js';
import { findShortcodes } from './expand-shortcodes.js';
import { splitHtml, tagName } from './html.js';

/** A place in a text that asks for a player. */
export interface Embed {
  readonly url: string;
  readonly options: Readonly<Record<string, string>>;
  /** Written as `[embed]`, and so a link if there is no player. A bare address stays as it is. */
  readonly explicit: boolean;
  readonly start: number;
  readonly end: number;
}

const EMBED = new Set(['embed']);
const MAY_EMBED = /\[embed|(?:^|[\n>])[ \t]*https?:\/\//;
const ADDRESS_LINE = /(?<=^|\n)([ \t]*)(https?:\/\/[^\s<>"[\]]+)[ \t\r]*(?=\n|$)/g;
const VERBATIM = new Set(['pre', 'code', 'script', 'style', 'textarea', 'a']);

/** `[embed]` shortcodes, and addresses that have a line or a paragraph to themselves, in order. */
export function findEmbeds(html: string): Embed[] {
  if (!MAY_EMBED.test(html)) return [];
  const explicit = findShortcodes(html, EMBED)
    .filter(({ escaped }) => !escaped)
    .map(({ content, attributes, start, end }) => {
      return { url: (content ?? attributes.src ?? '').trim(), options: attributes, explicit: true, start, end };
    });
  let covered = 0;
  return [...explicit, ...bareAddresses(html)]
    .sort((a, b) => a.start - b.start)
    .filter(({ start, end }) => start >= covered && (covered = end) > 0);
}

function bareAddresses(html: string): Embed[] {
  const found: Embed[] = [];
  const pieces = splitHtml(html);
  let offset = 0;
  pieces.forEach((piece, index) => {
    if (index % 2 === 0 && piece.includes('://')) {
      const before = tagName(pieces[index - 1] ?? '<p>');
      const after = tagName(pieces[index + 1] ?? '</p>');
      for (const { 0: line, 1: indent = '', 2: url = '', index: at } of piece.matchAll(ADDRESS_LINE)) {
        const isAlone = (at > 0 || before === 'p') && (at + line.length < piece.length || after === '/p');
        const start = offset + at + indent.length;
        if (isAlone && !VERBATIM.has(before))
          found.push({ url, options: {}, explicit: false, start, end: start + url.length });
      }
    }
    offset += piece.length;
  });
  return found;
}

/**
 * Finds the answer that WordPress got from an address's provider, among a post's `_oembed_…` meta. The key is a hash of
 * the address and of the theme's content width, which is unknown here but is nearly always the width of a player.
 */
export function savedEmbeds(
  meta: readonly { key: string; value: string | null }[],
): (url: string) => string | undefined {
  const saved = new Map(
    meta
      .filter(({ key, value }) => key.startsWith('_oembed_') && value?.includes('<'))
      .map(({ key, value }) => [key, value ?? '']),
  );
  const widths = [...saved.values()].map((html) => Number(/width="(\d{3,4})"/.exec(html)?.[1] ?? 500));
  const boxes = [...new Set([500, ...widths])]
    .slice(0, 10)
    .map((width) => serialize({ width, height: Math.min(Math.ceil(width * 1.5), 1000) }));
  const keyOf = (text: string): string => `_oembed_${createHash('md5').update(text).digest('hex')}`;
  return (url) => boxes.map((box) => saved.get(keyOf(url + box))).find(Boolean);
}
