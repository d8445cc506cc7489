import { and, FALSE, join, not, or, param, raw, sql, TRUE, type Piece } from '../sql.js';
import type { Search, SearchColumn, SortValue } from '../tree.js';
import { likePattern } from './text.js';
import { editable, type Audience } from './visibility.js';

/** Searches and their ranking read the folded text `s`. */
export const SEARCH_JOIN = raw(' join post_search s on s.id = p.id');

/** A protected post's excerpt and content count only for those who may edit it. */
function has(column: SearchColumn, pattern: Piece, audience: Audience): Piece {
  const open =
    column === 'title' || audience.viewer.id === 0 ? TRUE : or(raw('not s.protected'), editable(audience, 'p'));
  return and(sql`s.${raw(column)} like ${pattern}`, open);
}

export function searchCondition({ terms, columns, exact }: Search, audience: Audience): Piece {
  const { viewer } = audience;
  const inAnyColumn = !exact && new Set(columns).size === 3;
  const tests = terms.map(({ text, excluded }) => {
    const pattern = likePattern(text, exact ? '' : '%');
    const found = or(...columns.map((column) => has(column, pattern, audience)));
    if (excluded) return not(found);
    const term = param(text, 'text');
    // Reading the text is most of a search's cost. The key 1 stands for a word too long for the vocabulary.
    const proved = sql`((select search_keys_prove(${term})) and not s.protected and 1 <> all(s.words))`;
    return and(sql`s.words && (select search_keys(${term}))`, or(inAnyColumn ? proved : FALSE, found));
  });
  // As in WordPress, a visitor's search leaves protected posts out altogether.
  return and(viewer.id === 0 && !viewer.can('manage_options') ? raw('not s.protected') : TRUE, ...tests);
}

export function relevanceRank({ phrase, words }: Extract<SortValue, { by: 'relevance' }>, audience: Audience): Piece {
  const inTitle = words.length < 7 ? words.map((word) => has('title', likePattern(word), audience)) : [];
  const pattern = phrase === undefined ? undefined : likePattern(phrase);
  const phraseIn = (column: SearchColumn): Piece => (pattern ? has(column, pattern, audience) : FALSE);
  const ranks = [
    phraseIn('title'),
    inTitle.length > 0 ? and(...inTitle) : FALSE,
    or(...inTitle),
    phraseIn('excerpt'),
    phraseIn('content'),
  ];
  return sql`(case ${join(
    ranks.map((test, index) => sql`when ${test} then ${raw(String(index + 1))}`),
    ' ',
  )} else 6 end)`;
}
