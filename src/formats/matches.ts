/**
 * The first match of a global or sticky pattern from a position. A reader that keeps its own position can share one
 * pattern with the readers that it calls, and copying a pattern costs more than most matches do.
 */
export function matchFrom(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

export const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

/** As `matchAll`, which copies its pattern, for one that never matches nothing. */
export function allMatches(pattern: RegExp, text: string): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (let match = matchFrom(pattern, text, 0); match; match = pattern.exec(text)) matches.push(match);
  return matches;
}
