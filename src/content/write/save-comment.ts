import type { Comment, User } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import type { CommentData } from '../../hooks/catalogue/content.js';
import { notifyOfComment } from '../../mail/comment-mail.js';
import type { Client } from '../../site/client.js';
import { comments } from '../../store/comments.js';
import { setMeta } from '../../store/meta.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { users } from '../../store/users.js';
import { write, type Writer } from '../../store/write.js';
import { rateLimit } from '../../users/rate-limit.js';
import { ifGiven, limitLength, refusalBecause, rejectNul } from './check-input.js';
import { rejectCycle } from './check-parent.js';
import { approvedFor, commentTexts, type CommentInput } from './comment-input.js';
import { checkCommentParent, commentablePost, lockComment, mayModerate } from './comment-permissions.js';
import { isDiscarded, setCommentStatus } from './comment-status.js';
import { datesAt, givenDates } from './dates.js';
import { moderate, rejectRepeats } from './moderation.js';
import { saveMeta } from './save-meta.js';

export type { CommentInput };

/** What the calling code decides, as opposed to its user. */
export interface CommentOptions {
  client?: Client;
  /** The comment's type, whoever writes it. */
  type?: string;
  /** Leaves out what only a moderator may give, instead of refusing it. */
  ignoreModeratorFields?: boolean;
  /** Stored unchecked, before the hooks fire. Null removes a key. */
  ownMeta?: Readonly<Record<string, string | null | undefined>>;
}

export async function createComment(scope: Scope, given: CommentInput, options: CommentOptions = {}): Promise<Comment> {
  const { client } = options;
  rejectNul(given);
  if (client && !scope.viewer.can('moderate_comments')) await rateLimit(scope, 'comments', client);
  return write(scope, async (tx) => {
    const post = await commentablePost(tx, given.postId, given.password);
    const moderates = await mayModerate(tx, post.id);
    const input = permitted(tx, given, moderates, options);
    const { parentId = 0 } = input;
    await checkCommentParent(tx, post.id, parentId, moderates);
    const user = await authorOf(tx, input.userId ?? tx.viewer.id);
    const data = await tx.hooks.applyFilters(tx, 'preprocess_comment', {
      ...newTexts(tx, input, user),
      ...(givenDates(input, tx.site.zone) ?? datesAt(new Date(), tx.site.zone)),
      postId: post.id,
      parentId,
      userId: user?.id ?? 0,
      type: options.type ?? limitLength('comment type', input.type || 'comment', 20),
      authorIp: client?.address ?? '',
      agent: client?.headers.get('user-agent')?.slice(0, 254) ?? '',
      approved: '0',
    });
    await rejectRepeats(tx, data);
    const approved = ifGiven(input.status, approvedFor) ?? (await moderate(tx, data, post));
    const comment = await comments.insert(tx, { ...data, approved });
    await saveMeta(tx, 'comment', comment.id, input.meta);
    await setMeta(tx, 'comment', comment.id, options.ownMeta ?? {});
    await tx.hooks.doAction(tx, 'comment_post', comment);
    if (!isDiscarded(approved)) await notifyOfComment(tx, comment);
    return comment;
  });
}

/** A comment's own author may change its text, which is then moderated again. */
export async function updateComment(
  scope: Scope,
  id: number,
  given: CommentInput,
  options: CommentOptions = {},
): Promise<Comment> {
  rejectNul(given);
  return write(scope, async (tx) => {
    const { comment: before, moderates } = await lockComment(tx, id, 'edit');
    const input = permitted(tx, given, moderates, options);
    const { postId = before.postId, parentId = postId === before.postId ? before.parentId : 0 } = input;
    if (postId !== before.postId) await checkMove(tx, postId);
    if (parentId !== before.parentId) {
      await checkCommentParent(tx, postId, parentId, moderates);
      await rejectCycle(tx, 'comments', id, parentId);
    }
    const edited = await comments.update(tx, id, {
      ...commentTexts(tx, moderates ? input : { content: input.content }, before),
      ...givenDates(input, tx.site.zone),
      postId,
      parentId,
      userId: input.userId && (await authorOf(tx, input.userId))?.id,
      type: ifGiven(input.type, (type) => limitLength('comment type', type || 'comment', 20)),
    });
    const isChecked = !moderates && edited.approved === '1' && edited.content !== before.content;
    const approved = isChecked ? await moderate(tx, edited, undefined) : ifGiven(input.status, approvedFor);
    const comment = await setCommentStatus(tx, edited, approved ?? edited.approved);
    await saveMeta(tx, 'comment', id, input.meta);
    await setMeta(tx, 'comment', id, options.ownMeta ?? {});
    await tx.hooks.doAction(tx, 'edit_comment', comment);
    return comment;
  });
}

/** The input without what this viewer has no say in. Meta is a moderator's too: the shop keeps ratings in it. */
function permitted({ viewer }: Scope, input: CommentInput, moderates: boolean, options: CommentOptions): CommentInput {
  const { status, type, date, dateGmt, userId, meta, ...open } = input;
  if (userId !== undefined && userId !== viewer.id && !viewer.can('moderate_comments')) {
    throw refusalBecause(viewer, "comment in another user's name", 'comment_invalid_author');
  }
  if (moderates) return input;
  if (meta?.length) throw refusalBecause(viewer, "set a comment's meta", 'protected_meta');
  const overreaches = [status, date, dateGmt, type === 'comment' ? undefined : type].some(
    (field) => field !== undefined,
  );
  if (overreaches && !options.ignoreModeratorFields) {
    throw refusalBecause(viewer, "set a comment's status, type or date", 'comment_invalid_status');
  }
  return open;
}

async function authorOf(tx: Writer, userId: number): Promise<User | undefined> {
  if (userId === 0) return undefined;
  const user = await users.load(tx, userId);
  if (!user) throw badInput(`There is no user with the ID ${userId}.`, { reason: 'comment_author_invalid' });
  return user;
}

function newTexts(
  tx: Writer,
  input: CommentInput,
  user: User | undefined,
): Pick<CommentData, 'content' | `author${'Name' | 'Email' | 'Url'}`> {
  const content = input.content ?? '';
  // A user comments under the name of their account, so that nobody signs as someone else.
  if (user) {
    const account = { authorName: user.displayName || user.login, authorEmail: user.email, authorUrl: user.url };
    return commentTexts(tx, { content }, { content, ...account });
  }
  const texts = commentTexts(tx, { ...input, content }, { content, authorName: '', authorEmail: '', authorUrl: '' });
  if (tx.site.option('require_name_email') === '1' && (texts.authorName === '' || texts.authorEmail === '')) {
    throw badInput('This site needs your name and email address with a comment.', {
      reason: 'comment_author_data_required',
    });
  }
  return texts;
}

async function checkMove(tx: Writer, postId: number): Promise<void> {
  if (!(await mayModerate(tx, postId)))
    throw refusalBecause(tx.viewer, `move a comment to post ${postId}`, 'cannot_edit');
  if (!(await posts.load(tx, postId))) {
    throw badInput(`There is no post with the ID ${postId}.`, { reason: 'comment_invalid_post_id' });
  }
}
