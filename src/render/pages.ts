const NEXT_PAGE = '<!--nextpage-->';

/** What a post's first page shows: its text up to `<!--nextpage-->`, or with `stopAtMore`, up to `<!--more-->`. */
export function firstPageOf(content: string, { stopAtMore = false }: { stopAtMore?: boolean | undefined }): string {
  const page = content.includes(NEXT_PAGE) ? beforeNextPage(content) : content;
  const start = page.indexOf('<!--more');
  const end = start === -1 ? -1 : page.indexOf('-->', start);
  if (end === -1) return page;
  const teaser = withoutMoreBlock(page.slice(0, start));
  if (stopAtMore) return teaser;
  return (page.includes('<!--noteaser-->') ? '' : teaser) + withoutMoreBlock(page.slice(end + '-->'.length));
}

/** A break at the very start makes no empty page. */
function beforeNextPage(content: string): string {
  const [first = '', second = ''] = content.replace(/<!-- \/?wp:nextpage -->/g, '').split(NEXT_PAGE, 2);
  return first.trim() === '' ? second : first;
}

const withoutMoreBlock = (text: string): string => text.replace(/<!-- \/?wp:more (?:\{[^<>]*\} )?-->/g, '');
