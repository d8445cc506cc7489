import { closest, distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` for the candidate nearest to a mistyped name, or nothing if none is near. */
export function didYouMean(typed: string, candidates: Iterable<string>): string {
  const names = [...candidates];
  if (names.length === 0 || typed.length > 100) return '';
  const nearest = closest(typed, names);
  return distance(typed, nearest) <= Math.max(2, typed.length / 2) ? ` Did you mean "${nearest}"?` : '';
}
