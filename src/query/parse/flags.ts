import { DateTime } from 'luxon';
import type { Post } from '../../db/rows.js';
import type { Site } from '../../site/site.js';
import { isArray, isFilled, isSet, toAbsInt, toInt, toSignedIds, toText, trim, type Args } from './php-values.js';

export const QUERY_FLAGS = [
  'is_single',
  'is_page',
  'is_attachment',
  'is_singular',
  'is_preview',
  'is_archive',
  'is_category',
  'is_tag',
  'is_tax',
  'is_author',
  'is_date',
  'is_year',
  'is_month',
  'is_day',
  'is_time',
  'is_post_type_archive',
  'is_home',
  'is_front_page',
  'is_posts_page',
  'is_privacy_policy',
  'is_search',
  'is_feed',
  'is_comment_feed',
  'is_trackback',
  'is_embed',
  'is_paged',
  'is_robots',
  'is_favicon',
  'is_404',
] as const;

export type QueryFlag = (typeof QUERY_FLAGS)[number];

/** What `pagename` was found to be. */
export type PathTarget = Pick<Post, 'id' | 'type'>;

const given = (value: unknown): boolean => trim(toText(value)) !== '';

/** The page that a setting names, if the site shows a page at its front. */
export const frontOption = (site: Site, name: 'page_on_front' | 'page_for_posts'): number =>
  site.option('show_on_front') === 'page' ? toInt(site.option(name)) : 0;

/** Whether a query asks for nothing in particular, and so for the front of the site. */
export const asksForFront = (args: Args): boolean =>
  Object.keys(args).every(
    (name) =>
      ['preview', 'page', 'paged', 'cpage', 'embed'].includes(name) || (name === 'pagename' && args[name] === ''),
  );

/** Which kind of page a theme would show. The flags decide the default types, the paging and the sticky posts. */
export function flagsOf(
  args: Args,
  site: Site,
  taxonomies: readonly string[],
  target: PathTarget | undefined,
): Set<QueryFlag> {
  const singular = singularFlags(args, site, target);
  const flags = new Set(singular ?? listFlags(args, site, taxonomies));
  const note = (flag: QueryFlag, holds: boolean): unknown => holds && flags.add(flag);

  note('is_singular', flags.has('is_single') || flags.has('is_page'));
  note('is_feed', given(args.feed));
  note('is_embed', given(args.embed) && flags.has('is_singular'));
  note('is_trackback', given(args.tb));
  note('is_preview', given(args.preview));
  note('is_robots', isFilled(args.robots));
  note('is_favicon', !isFilled(args.robots) && isFilled(args.favicon));
  note('is_paged', toAbsInt(args.paged) > 1);
  const withComments = isFilled(args.withcomments) || toText(args.feed).includes('comments-');
  note(
    'is_comment_feed',
    flags.has('is_feed') && (withComments || (flags.has('is_singular') && !isFilled(args.withoutcomments))),
  );
  const elsewhere: QueryFlag[] = [
    'is_singular',
    'is_archive',
    'is_search',
    'is_feed',
    'is_trackback',
    'is_robots',
    'is_favicon',
  ];
  note('is_home', !elsewhere.some((flag) => flags.has(flag)));

  const missing = flags.has('is_404') || toText(args.error) === '404' || toInt(args.p) < 0 || isArray(args.p);
  return missing ? new Set(flags.has('is_feed') ? ['is_404', 'is_feed'] : ['is_404']) : flags;
}

function singularFlags(args: Args, site: Site, target: PathTarget | undefined): QueryFlag[] | undefined {
  if (given(args.attachment) || toAbsInt(args.attachment_id) > 0) return ['is_single', 'is_attachment'];
  if (given(args.name) || toInt(args.p) > 0) return ['is_single'];
  if (!given(args.pagename) && toAbsInt(args.page_id) === 0) return undefined;
  const id = toAbsInt(args.page_id) || (target?.id ?? -1);
  if (id === frontOption(site, 'page_for_posts')) return ['is_home', 'is_posts_page'];
  const flags: QueryFlag[] = ['is_page'];
  if (target?.type === 'attachment') flags.push('is_attachment');
  if (id === frontOption(site, 'page_on_front')) flags.push('is_front_page');
  if (id === toInt(site.option('wp_page_for_privacy_policy'))) flags.push('is_privacy_policy');
  return flags;
}

function listFlags(args: Args, site: Site, taxonomies: readonly string[]): QueryFlag[] {
  const flags = dateFlags(args);
  for (const taxonomy of taxonomies)
    flags.push(taxonomy === 'category' ? 'is_category' : taxonomy === 'post_tag' ? 'is_tag' : 'is_tax');
  if (toSignedIds(args.author).some((id) => id !== 0) || given(args.author_name)) flags.push('is_author');
  if (site.postTypes.get(toText(args.post_type))?.hasArchive) flags.push('is_post_type_archive');
  if (flags.length > 0) flags.push('is_archive');
  if (isSet(args.s)) flags.push('is_search');
  return flags;
}

function dateFlags(args: Args): QueryFlag[] {
  const [year = 0, month = 0, day = 0] = [args.year, args.monthnum, args.day].map(toAbsInt);
  const flags: QueryFlag[] = [];
  if ([args.hour, args.minute, args.second].some(given)) flags.push('is_time');
  else if (day > 0) flags.push(year > 0 && month > 0 && !DateTime.utc(year, month, day).isValid ? 'is_404' : 'is_day');
  else if (month > 0) flags.push(month > 12 ? 'is_404' : 'is_month');
  else if (year > 0) flags.push('is_year');

  const compact = toText(args.m).replace(/\D/g, '');
  const { length } = compact;
  if (isFilled(compact))
    flags.push(length > 9 ? 'is_time' : length > 7 ? 'is_day' : length > 5 ? 'is_month' : 'is_year');
  return flags.length > 0 || toAbsInt(args.w) > 0 ? [...flags, 'is_date'] : flags;
}
