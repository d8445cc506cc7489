/** What an item's address may be made of. */
export interface LinkSample {
  readonly link: string;
  readonly id: string;
  readonly slug: string;
  /** `YYYY-MM-DD HH:MM:SS` */
  readonly date: string;
  readonly author: string;
  readonly categories: readonly string[];
}

const DATE_TAGS = ['%year%', '%monthnum%', '%day%', '%hour%', '%minute%', '%second%'];

/** The part of a link after the site's address, or undefined for a plain `?p=1` link. */
export function pathOf(link: string, home: string): string | undefined {
  const url = URL.parse(link);
  const base = URL.parse(home)?.pathname.replace(/\/$/, '') ?? '';
  if (!url || url.search) return undefined;
  return url.pathname.startsWith(`${base}/`) ? url.pathname.slice(base.length) : url.pathname;
}

/** The structure that explains most of the links: empty for plain links, undefined if there are none to go by. */
export function inferStructure(samples: readonly LinkSample[], home: string): string | undefined {
  const votes = new Map<string, number>();
  for (const sample of samples) {
    const path = pathOf(sample.link, home);
    const structure = path === undefined ? '' : structureOf(path, sample);
    if (path === undefined ? /[?&]p=/.test(sample.link) : /%post(?:name|_id)%/.test(structure))
      votes.set(structure, (votes.get(structure) ?? 0) + 1);
  }
  return [...votes].sort((one, other) => other[1] - one[1])[0]?.[0];
}

function structureOf(path: string, { id, slug, date, author, categories }: LinkSample): string {
  const name = URL.parse(`http://site/${slug}`)?.pathname.slice(1).toLowerCase() ?? slug;
  const at = name ? path.toLowerCase().lastIndexOf(name) : -1;
  const named = at < 0 ? path : `${path.slice(0, at)}%postname%${path.slice(at + name.length)}`;
  const dateParts = date.split(/\D/);
  let datesFound = 0;
  const tagOfNumber = (digits: string): string =>
    digits === dateParts[datesFound] ? (DATE_TAGS[datesFound++] ?? digits) : digits === id ? '%post_id%' : digits;
  const segments = named.split('/').map((segment) => {
    if (categories.includes(segment.toLowerCase())) return '%category%';
    return segment && segment === author ? '%author%' : segment.replace(/\b\d+\b/g, tagOfNumber);
  });
  // The category's ancestors come before it. They differ from post to post, so a fixed prefix still wins the vote.
  return segments.join('/').replace(/(?:\/%category%)+/, '/%category%');
}
