import { escapeUTF8 } from 'entities';
import type { Page } from './page.js';
import { cardTypeOf, localeOf, siteNameOf, social, type Site } from './stored.js';

const PREVIEWS = ['max-image-preview:large', 'max-snippet:-1', 'max-video-preview:-1'];

export const indexRule = (page: Page): string => (page.noindex ? 'noindex' : 'index');
export const followRule = (page: Page): string => (page.nofollow ? 'nofollow' : 'follow');

function tags(attribute: string, values: Readonly<Record<string, string | number | undefined>>): string[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value ? [`<meta ${attribute}="${name}" content="${escapeUTF8(String(value))}" />`] : [],
  );
}

/** The elements for a page's `<head>`. */
export function fullHead(site: Site, page: Page, structuredData: string): string {
  const { openGraph, twitter, article } = page;
  const allowsPreviews = !page.noindex && page.moreRobots.length === 0;
  const handle = social(site, 'twitter_site');
  return [
    `<title>${escapeUTF8(page.title)}</title>`,
    ...tags('name', {
      description: page.description,
      robots: [indexRule(page), followRule(page), ...(allowsPreviews ? PREVIEWS : page.moreRobots)].join(', '),
    }),
    ...(page.canonical ? [`<link rel="canonical" href="${escapeUTF8(page.canonical)}" />`] : []),
    ...tags('property', {
      'og:locale': localeOf(site),
      'og:type': page.openGraphType,
      'og:title': openGraph.title,
      'og:description': openGraph.description,
      'og:url': page.canonical || page.url,
      'og:site_name': siteNameOf(site),
      'article:publisher': article && social(site, 'facebook_site'),
      'article:author': article?.author?.facebook,
      'article:published_time': article?.published,
      'article:modified_time': article?.modified,
      'og:image': openGraph.picture?.url,
      'og:image:width': openGraph.picture?.width,
      'og:image:height': openGraph.picture?.height,
      'og:image:alt': openGraph.picture?.alt,
    }),
    ...tags('name', {
      author: article?.types.length ? article.author?.name : undefined,
      'twitter:card': cardTypeOf(site),
      'twitter:title': twitter.title,
      'twitter:description': twitter.description,
      'twitter:image': twitter.picture?.url,
      'twitter:site': handle && `@${handle.replace(/^@/, '')}`,
    }),
    `<script type="application/ld+json">${structuredData}</script>`,
  ].join('\n');
}
