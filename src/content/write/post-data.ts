import type { Post } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { slugify } from '../../formats/slug.js';
import type { PostData } from '../../hooks/catalogue/content.js';
import type { PostFeature } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { toInstant } from '../../site/time.js';
import type { Writer } from '../../store/write.js';
import { htmlFrom, ifGiven, limitLength, oneOf } from './check-input.js';
import { datesAt, givenDates } from './dates.js';
import type { PostInput, SaveOptions } from './post-input.js';
import { checkAuthor, checkPostParent, hasRight, permittedStatus } from './post-permissions.js';
import { isUnfinished } from './post-slug.js';
import { slugBeforeTrash } from './trash-state.js';

/** A date less than this far ahead counts as now. */
const SCHEDULE_MARGIN_MS = 60_000;

export const supports = (site: Site, type: string, feature: PostFeature): boolean =>
  site.postTypes.get(type)?.supports.includes(feature) ?? false;

/** The row that an input makes of a post, or of nothing. Its slug is not yet unique. */
export async function postData(
  tx: Writer,
  type: string,
  input: PostInput,
  before: Post | null,
  options: SaveOptions,
): Promise<PostData> {
  const { site, viewer } = tx;
  const base = before ?? defaults(tx, type);
  const { authorId = base.authorId, parentId = base.parentId } = input;
  if (authorId !== base.authorId) await checkAuthor(tx, type, authorId);
  if (parentId !== base.parentId) await checkPostParent(tx, type, before?.id, parentId);
  const timing = timingOf(site, await permittedStatus(tx, type, input, before, options), input, before);
  const openOrClosed = (value: string): string => oneOf('discussion status', value, ['open', 'closed']);

  const data: PostData = {
    type,
    authorId,
    parentId,
    ...timing,
    title: ifGiven(input.title, (title) => htmlFrom(viewer, title.trim(), 'comment')) ?? base.title,
    content: ifGiven(input.content, (content) => htmlFrom(viewer, content, 'post')) ?? base.content,
    excerpt: ifGiven(input.excerpt, (excerpt) => htmlFrom(viewer, excerpt, 'post')) ?? base.excerpt,
    slug: base.slug,
    password: timing.status === 'private' ? '' : limitLength('password', input.password ?? base.password, 255),
    menuOrder: input.menuOrder ?? base.menuOrder,
    commentStatus: ifGiven(input.commentStatus, openOrClosed) ?? base.commentStatus,
    pingStatus: ifGiven(input.pingStatus, openOrClosed) ?? base.pingStatus,
    toPing: input.toPing?.join('\n') ?? base.toPing,
    pinged: input.pinged?.join('\n') ?? base.pinged,
    mimeType: options.mimeType ?? base.mimeType,
    guid: options.guid ?? base.guid,
    contentFiltered: base.contentFiltered,
  };
  const needsText = (['title', 'editor', 'excerpt'] as const).every((feature) => supports(site, type, feature));
  const hasText = (post: Pick<Post, 'title' | 'content' | 'excerpt'>): boolean =>
    Boolean(post.title || post.content || post.excerpt);
  if (needsText && !hasText(data) && (!before || hasText(before))) {
    throw badInput(`A ${type} needs a title, content or an excerpt.`, { reason: 'empty_content' });
  }
  return { ...data, slug: await slugOf(tx, data, input, before) };
}

function defaults({ site, viewer }: Writer, type: string): Omit<PostData, keyof Timing | 'type'> {
  const discussion = (feature: PostFeature, option: string): string =>
    type !== 'page' && supports(site, type, feature) && site.option(option) === 'open' ? 'open' : 'closed';
  return {
    ...{ title: '', content: '', excerpt: '', slug: '', password: '', contentFiltered: '' },
    ...{ toPing: '', pinged: '', mimeType: '', guid: '', parentId: 0, menuOrder: 0 },
    authorId: viewer.id,
    commentStatus: discussion('comments', 'default_comment_status'),
    pingStatus: discussion('trackbacks', 'default_ping_status'),
  };
}

type Timing = Pick<Post, 'status' | 'date' | 'dateGmt' | 'modified' | 'modifiedGmt'>;

function timingOf({ zone }: Site, wanted: string, input: PostInput, before: Post | null): Timing {
  const now = new Date();
  const current = datesAt(now, zone);
  // A draft that nobody has dated has no UTC date. Its date follows each save, until it is published.
  const floats = !before || (!before.dateGmt && (isUnfinished(before.status) || before.status === 'trash'));
  const { date, dateGmt } =
    givenDates(input, zone) ??
    (floats ? { ...current, ...((isUnfinished(wanted) || wanted === 'trash') && { dateGmt: null }) } : before);
  const instant = dateGmt ? toInstant(dateGmt) : toInstant(date, zone);
  const isAhead = instant.getTime() - now.getTime() >= SCHEDULE_MARGIN_MS;
  const status = wanted === 'publish' || wanted === 'future' ? (isAhead ? 'future' : 'publish') : wanted;
  return { status, date, dateGmt, modified: current.date, modifiedGmt: current.dateGmt };
}

async function slugOf(tx: Writer, data: PostData, input: PostInput, before: Post | null): Promise<string> {
  const locale = tx.site.option('WPLANG');
  // Someone who only submits for review does not get to reserve an address.
  if (data.status === 'pending' && !hasRight(tx, data.type, 'publish')) return '';
  const kept = before?.status === 'trash' ? await slugBeforeTrash(tx, before) : data.slug;
  const slug = input.slug === undefined || input.slug === before?.slug ? kept : slugify(input.slug, locale);
  return slug || (isUnfinished(data.status) || data.status === 'trash' ? '' : slugify(data.title, locale));
}
