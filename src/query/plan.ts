import type { Site } from '../site/site.js';
import type { Audience } from './compile/visibility.js';
import { checkLimit } from './limits.js';
import { parseDates } from './parse/date-query.js';
import { asksForFront, flagsOf, frontOption, type PathTarget, type QueryFlag } from './parse/flags.js';
import { parseMetaQuery } from './parse/meta-query.js';
import { parseOrder } from './parse/order.js';
import { isFilled, isNumeric, toAbsInt, toInt, type Args } from './parse/php-values.js';
import { isQueryVariable } from './parse/read-args.js';
import { parseSearch } from './parse/search.js';
import { parseIdentity, parseTraits } from './parse/selection.js';
import { parseTaxQuery } from './parse/tax-query.js';
import { namedTypes, parseStatuses, parseTypes } from './parse/types-and-statuses.js';
import { all, leavesOf, numberIn, textIn, type Condition, type SortKey } from './tree.js';

export interface Paging {
  readonly size: number;
  readonly offset: number;
}

/** What WP_Query's arguments mean, before anyone asks what the viewer may see. */
export interface Plan {
  readonly args: Args;
  readonly flags: ReadonlySet<QueryFlag>;
  readonly types: readonly string[];
  readonly where: Condition;
  readonly orderBy: readonly SortKey[];
  /** Absent when every post is wanted. */
  readonly paging: Paging | undefined;
  /** Whether the clock or chance has a say in the answer. */
  readonly volatile: boolean;
}

export interface Surroundings extends Audience {
  readonly now: Date;
  readonly stopwords: readonly string[];
  readonly target: PathTarget | undefined;
}

/** Spells out the arguments that stand for others. */
export function expandAliases(given: Args, site: Site): Args {
  const args = { ...given };
  const front = frontOption(site, 'page_on_front');
  if (front > 0 && asksForFront(given)) args.page_id = front;
  if (isFilled(given.subpost)) args.attachment = given.subpost;
  if (isFilled(given.subpost_id)) args.attachment_id = given.subpost_id;
  args.ignore_sticky_posts ??= given.caller_get_posts;
  const variable = Object.keys(given).find(
    (name) => site.postTypes.has(name) && isQueryVariable(name) && isFilled(given[name]),
  );
  if (variable && (!isFilled(given.post_type) || namedTypes(given).includes(variable))) {
    args[site.postTypes.get(variable)?.hierarchical ? 'pagename' : 'name'] = given[variable];
    if (!isFilled(given.post_type)) args.post_type = variable;
  }
  return args;
}

export function planQuery(args: Args, surroundings: Surroundings): Plan {
  const { site, target, now } = surroundings;
  const tax = parseTaxQuery(args, site);
  const meta = parseMetaQuery(args);
  const search = parseSearch(args, surroundings.stopwords);
  const flags = flagsOf(args, site, tax.archives, target);
  const types = parseTypes(args, site, flags, tax.searched);
  const orderBy = parseOrder(args, meta.clauses, search?.relevance);
  let volatile = orderBy.some((key) => key.by === 'random' && key.chosen);

  const pageId = flags.has('is_posts_page') ? 0 : toAbsInt(args.page_id);
  const clock = { zone: site.zone, now, markRead: () => void (volatile = true) };
  const conditions = [
    textIn('type', types),
    parseStatuses(args, surroundings, flags, types),
    // `page_id` overrules the dates and every other way to name a post.
    ...(pageId > 0
      ? [numberIn('id', [pageId])]
      : [parseDates(args, clock), ...parseIdentity(args, target, flags.has('is_posts_page'))]),
    ...parseTraits(args),
    flags.has('is_singular') ? undefined : tax.where,
    meta.where,
    search?.where,
  ];
  const where = all(...conditions.filter((condition) => condition !== undefined));
  checkLimit('clauses', leavesOf(where).length);
  return { args, flags, types, where, orderBy, paging: parsePaging(args, site, flags), volatile };
}

function parsePaging(args: Args, site: Site, flags: ReadonlySet<QueryFlag>): Paging | undefined {
  const isList = flags.has('is_archive') || flags.has('is_search');
  const sizes = flags.has('is_feed')
    ? [args.posts_per_rss, site.option('posts_per_rss')]
    : [isList && args.posts_per_archive_page, args.showposts, args.posts_per_page, site.option('posts_per_page')];
  const asked = toInt(sizes.find(isFilled));
  const unpaged = asked === -1 || (isFilled(args.nopaging) && !flags.has('is_feed'));
  if (unpaged || flags.has('is_singular')) return undefined;
  const size = Math.abs(asked) || 1;
  const offset = isNumeric(args.offset) ? toAbsInt(args.offset) : (Math.max(toAbsInt(args.paged), 1) - 1) * size;
  return { size, offset: Math.min(offset, Number.MAX_SAFE_INTEGER) };
}
