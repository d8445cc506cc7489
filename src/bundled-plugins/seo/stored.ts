import { decodeHTML } from 'entities';
import type { PluginContext } from '../../index.js';

export type Site = PluginContext['site'];

/** What an unserialized PHP array holds at a path of keys. */
export const at = (value: unknown, ...path: (string | number)[]): unknown =>
  path.reduce<unknown>(
    (inner, key) =>
      typeof inner === 'object' && inner && Object.hasOwn(inner, key) ? Reflect.get(inner, key) : undefined,
    value,
  );

/** As PHP would print it: true is `1`, and false is empty. */
export const textOf = (value: unknown): string =>
  typeof value === 'string' || typeof value === 'number' ? String(value) : value === true ? '1' : '';

export const listOf = (value: unknown): unknown[] => (typeof value === 'object' && value ? Object.values(value) : []);

export const isOn = (text: string): boolean => ['1', 'on', 'true'].includes(text);

/** One line of text, without tags or entities. */
export const plain = (html: string): string =>
  decodeHTML(html.replace(/<\/(?:p|div|li|h\d)>|<br\b[^<>]*>/gi, ' ').replace(/<[a-z!/][^<>]*>/gi, ''))
    .replace(/\s+/g, ' ')
    .trim();

/** Empty for anything but a web address. */
export function webAddress(text: string, base: string): string {
  if (text === '' || !URL.canParse(text, base)) return '';
  const url = new URL(text, base);
  return /^https?:$/.test(url.protocol) ? url.href : '';
}

/** What a new installation of Yoast SEO has, by the option's key. The first match counts. */
const DEFAULTS: readonly (readonly [RegExp, string])[] = [
  [/^title-home-wpseo$/, '%%sitename%% %%page%% %%sep%% %%sitedesc%%'],
  [/^title-author-wpseo$/, '%%name%%, Author at %%sitename%% %%page%%'],
  [/^title-archive-wpseo$/, '%%date%% %%page%% %%sep%% %%sitename%%'],
  [/^title-404-wpseo$/, 'Page not found %%sep%% %%sitename%%'],
  [/^title-tax-/, '%%term_title%% Archives %%page%% %%sep%% %%sitename%%'],
  [/^title-ptarchive-/, '%%pt_plural%% Archive %%page%% %%sep%% %%sitename%%'],
  [/^title-/, '%%title%% %%page%% %%sep%% %%sitename%%'],
  [/^schema-page-type-/, 'WebPage'],
  [/^schema-article-type-post$/, 'Article'],
  [/^schema-article-type-/, 'None'],
  [/^company_or_person$/, 'company'],
  [/^open_graph_frontpage_title$/, '%%sitename%%'],
  [/^breadcrumbs-home$/, 'Home'],
  [/^breadcrumbs-sep$/, '»'],
  [/^breadcrumbs-404crumb$/, 'Error 404: Page not found'],
  [/^breadcrumbs-archiveprefix$/, 'Archives for'],
  [/^breadcrumbs-searchprefix$/, 'You searched for'],
  [/^(breadcrumbs-enable|breadcrumbs-display-blog-page|noindex-tax-post_format)$/, '1'],
];

/** A key of Yoast's search appearance settings. An empty title means the default one. */
export function appearance(site: Site, key: string): string {
  const stored = at(site.optionValue('wpseo_titles'), key);
  const isUnset = stored === undefined || (stored === '' && key.startsWith('title-'));
  return isUnset ? (DEFAULTS.find(([pattern]) => pattern.test(key))?.[1] ?? '') : textOf(stored);
}

export const social = (site: Site, key: string): string => textOf(at(site.optionValue('wpseo_social'), key));

export const cardTypeOf = (site: Site): string =>
  social(site, 'twitter_card_type') === 'summary' ? 'summary' : 'summary_large_image';

export const siteNameOf = (site: Site): string => plain(site.option('blogname'));

/** Such as `en_US`. */
export const localeOf = (site: Site): string => site.option('WPLANG') || 'en_US';

export const languageTagOf = (site: Site): string => localeOf(site).split('_').slice(0, 2).join('-');

const SEPARATORS: Readonly<Record<string, string>> = {
  'sc-ndash': '–',
  'sc-mdash': '—',
  'sc-colon': ':',
  'sc-middot': '·',
  'sc-bull': '•',
  'sc-star': '*',
  'sc-smstar': '⋆',
  'sc-pipe': '|',
  'sc-tilde': '~',
  'sc-laquo': '«',
  'sc-raquo': '»',
  'sc-lt': '<',
  'sc-gt': '>',
};

export const separatorOf = (site: Site): string => textOf(at(SEPARATORS, appearance(site, 'separator'))) || '-';
