/** The pages that `<!--nextpage-->` divides a post into. There is always one. */
export function pagesOf(content: string): string[] {
  if (!content.includes('<!--nextpage-->')) return [content];
  const pages = content.replace(/<!-- \/?wp:nextpage -->/g, '').split(/\n?<!--nextpage-->\n?/);
  return pages[0]?.trim() === '' ? pages.slice(1) : pages;
}

/** The text before and after `<!--more-->`, if there is one. */
export function splitAtMore(content: string): { teaser: string; rest: string } | undefined {
  const start = content.indexOf('<!--more');
  const end = start === -1 ? -1 : content.indexOf('-->', start);
  if (end === -1) return undefined;
  const withoutBlock = (text: string): string => text.replace(/<!-- \/?wp:more (?:\{[^<>]*\} )?-->/g, '');
  return { teaser: withoutBlock(content.slice(0, start)), rest: withoutBlock(content.slice(end + '-->'.length)) };
}
