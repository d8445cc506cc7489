/** What a connection returns when it is not given a size. */
const USUAL_PAGE = 10;
/** The most nodes that `wpQuery` returns. */
const LONGEST_LIST = 1000;

export function connectionSize(first: unknown, last: unknown, maxPageSize: number): number {
  const asked = [first, last].filter((size) => typeof size === 'number');
  return Math.min(asked.length > 0 ? Math.max(1, ...asked) : USUAL_PAGE, maxPageSize);
}

/** At least as many posts as `wpQuery`'s `where` or `args` asks for, under any of WP_Query's names for that. */
export function wpQuerySize(given: unknown): number {
  let size = 0;
  for (const [name, value] of entriesOf(given)) {
    if (value === null || value === undefined) continue;
    if (/^no_?paging/i.test(name) && ![false, 0, '', '0'].includes(value as string)) return LONGEST_LIST;
    if (!/^(posts_?per_?\w*page|show_?posts|number_?posts)/i.test(name)) continue;
    const asked = Number(value);
    size = Math.max(size, asked >= 0 ? Math.min(asked || USUAL_PAGE, LONGEST_LIST) : LONGEST_LIST);
  }
  return size || USUAL_PAGE;
}

function entriesOf(given: unknown): [string, unknown][] {
  if (typeof given !== 'string') return Object.entries(given ?? {});
  if (!given.trimStart().startsWith('{'))
    return [...new URLSearchParams(given)].map(([name, value]) => [name.trim(), value]);
  try {
    return Object.entries(JSON.parse(given) as object);
  } catch {
    return []; // the field itself refuses it
  }
}
