import { checkLimit } from '../limits.js';
import type { Search, SortKey } from '../tree.js';
import { isFilled, stripSlashes, toList, toText, trimOf, type Args } from './php-values.js';

export const STOPWORDS: readonly string[] =
  'about an are as at be by com for from how in is it of on or that the this to was what when where who will with www'.split(
    ' ',
  );

const COLUMNS = ['title', 'excerpt', 'content'] as const;
const MOST_TERMS = 9;

export interface ParsedSearch {
  readonly where: Search;
  /** Absent when there is nothing to rank by. */
  readonly relevance: SortKey | undefined;
}

export function parseSearch(args: Args, stopwords: readonly string[]): ParsedSearch | undefined {
  if (toText(args.s) === '') return undefined;
  checkLimit('searchLength', Buffer.byteLength(toText(args.s)));
  const text = stripSlashes(toText(args.s)).replace(/[\r\n]/g, '');
  const written = isFilled(args.sentence) ? [] : (text.match(/"[^"]*"?|[^\t ",+]+/g) ?? []);
  const meaningful = written
    .map((word) => trimOf(word, /^".+"$/.test(word) ? `"'` : `"' `))
    .filter((word) => isFilled(word) && !/^[a-z-]$/i.test(word) && !stopwords.includes(word.toLowerCase()));
  // Too many words, or none that counts, are looked for as one phrase.
  const terms = (meaningful.length === 0 || meaningful.length > MOST_TERMS ? [text] : meaningful).map((word) =>
    word.startsWith('-') ? { text: word.slice(1), excluded: true } : { text: word, excluded: false },
  );

  const named = COLUMNS.filter((column) => toList(args.search_columns).includes(`post_${column}`));
  const exact = isFilled(args.exact);
  const words = exact ? [] : terms.filter((term) => !term.excluded).map((term) => term.text);
  const phrase = written.length > 1 && !/(^|\s)-/.test(text) ? text : undefined;
  return {
    where: { kind: 'search', terms, columns: named.length > 0 ? named : COLUMNS, exact },
    relevance: words.length > 0 && text !== '0' ? { by: 'relevance', phrase, words, descending: false } : undefined,
  };
}
