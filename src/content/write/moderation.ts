import type { Post } from '../../db/rows.js';
import { PressgateError } from '../../errors.js';
import { stripTags } from '../../formats/filter-html.js';
import type { CommentData } from '../../hooks/catalogue/content.js';
import { toTimestamp } from '../../site/time.js';
import type { Writer } from '../../store/write.js';

const FLOOD_SECONDS = 15;

/** Refuses a comment that was already made, or one that follows its author's last too closely. */
export async function rejectRepeats(tx: Writer, comment: CommentData): Promise<void> {
  const { sql, viewer } = tx;
  // A double click sends two at once, and the second must see the first.
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:commenter'), hashtext(${String(comment.userId || comment.authorIp)}))`;
  const twins = await sql`
    select from comments
    where post_id = ${comment.postId} and parent_id = ${comment.parentId} and approved <> 'trash'
      and content = ${comment.content} and lower(author_name) = lower(${comment.authorName})
      and lower(author_email) = lower(${comment.authorEmail})`;
  if (twins.length > 0) {
    throw new PressgateError('CONFLICT', 'That comment has already been made.', { reason: 'comment_duplicate' });
  }
  if (viewer.can('moderate_comments') || tx.config.env.PRESSGATE_RATE_LIMIT === 'off') return;

  const now = Date.now();
  const sender = comment.userId ? sql`user_id = ${comment.userId}` : sql`author_ip = nullif(${comment.authorIp}, '')`;
  const recent = await sql`
    select from comments
    where date_gmt > ${toTimestamp(new Date(now - FLOOD_SECONDS * 1000))} and date_gmt <= ${toTimestamp(new Date(now))}
      and (${sender} or lower(author_email) = lower(nullif(${comment.authorEmail}, '')))`;
  if (recent.length > 0) {
    throw new PressgateError('RATE_LIMITED', `Wait ${FLOOD_SECONDS} seconds between comments.`, {
      reason: 'comment_flood',
      retryAfter: FLOOD_SECONDS,
    });
  }
}

/** The status that the site's discussion settings give a comment. */
export async function moderate(
  tx: Writer,
  comment: CommentData,
  post: Pick<Post, 'authorId'> | undefined,
): Promise<string> {
  const { viewer } = tx;
  const isTrusted = viewer.can('moderate_comments') || (viewer.id !== 0 && viewer.id === post?.authorId);
  const approved = isTrusted ? '1' : await byRules(tx, comment);
  return tx.hooks.applyFilters(tx, 'pre_comment_approved', approved, comment);
}

async function byRules(tx: Writer, comment: CommentData): Promise<string> {
  const { site } = tx;
  if (mentionsAny(comment, site.option('disallowed_keys'))) return 'trash';
  const mostLinks = Number(site.option('comment_max_links'));
  const isHeld =
    site.option('comment_moderation') === '1' ||
    (mostLinks > 0 && countLinks(comment.content) >= mostLinks) ||
    mentionsAny(comment, site.option('moderation_keys')) ||
    (site.option('comment_previously_approved') === '1' && !(await wasApprovedBefore(tx, comment)));
  return isHeld ? '0' : '1';
}

/** Bare addresses count too, since they are shown as links. */
const countLinks = (html: string): number =>
  html.match(/<a\s[^>]*>(?:[^<]*<\/a>)?|\b(?:https?:\/\/|www\.)[^\s<]+/gi)?.length ?? 0;

function mentionsAny(comment: CommentData, lines: string): boolean {
  const { authorName, authorEmail, authorUrl, authorIp, agent, content } = comment;
  const text = [authorName, authorEmail, authorUrl, authorIp, agent, content, stripTags(content)]
    .join('\n')
    .toLowerCase();
  return lines.split('\n').some((line) => line.trim() !== '' && text.includes(line.trim().toLowerCase()));
}

async function wasApprovedBefore({ sql }: Writer, { userId, authorName, authorEmail }: CommentData): Promise<boolean> {
  if (!userId && (authorName === '' || authorEmail === '')) return false;
  // A visitor who types a user's name and address does not inherit that user's record.
  const author = userId
    ? sql`user_id = ${userId}`
    : sql`user_id = 0 and lower(author_email) = lower(${authorEmail}) and lower(author_name) = lower(${authorName})`;
  return (await sql`select from comments where approved = '1' and ${author} limit 1`).length > 0;
}
