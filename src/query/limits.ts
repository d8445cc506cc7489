import { PressgateError } from '../errors.js';

/** What one query may ask for. Each is far above what a real front end sends. */
export const QUERY_LIMITS = {
  nodes: { most: 1000, of: 'posts in one reply', remedy: 'Ask for a page at a time, or for IDs only.' },
  ids: { most: 10_000, of: 'IDs in one reply', remedy: 'Ask for a page at a time.' },
  nesting: { most: 12, of: 'levels of nesting in its arguments', remedy: 'Flatten the groups.' },
  clauses: { most: 100, of: 'conditions', remedy: 'Put the values for one key or taxonomy in one list.' },
  listLength: { most: 10_000, of: 'items in one list', remedy: 'Split it into several queries.' },
  values: { most: 25_000, of: 'values in its arguments', remedy: 'Split it into several queries.' },
  textLength: { most: 100_000, of: 'characters in its arguments', remedy: 'Split it into several queries.' },
  searchLength: { most: 1600, of: 'bytes of search text', remedy: 'Search for fewer words.' },
  patternLength: { most: 500, of: 'characters in a regular expression', remedy: 'Use a simpler one.' },
  sortKeys: { most: 12, of: 'things to order by', remedy: 'Drop the last ones.' },
} as const;

export type QueryLimit = keyof typeof QUERY_LIMITS;

export function checkLimit(limit: QueryLimit, amount: number): void {
  const { most, of, remedy } = QUERY_LIMITS[limit];
  if (amount <= most) return;
  const message = `A query may have at most ${most.toLocaleString('en-US')} ${of}. ${remedy}`;
  throw new PressgateError('LIMIT_EXCEEDED', message, { limit, max: most });
}
