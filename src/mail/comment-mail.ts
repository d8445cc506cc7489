import { decodeHTML } from 'entities';
import { permalinkOf } from '../content/links/permalink.js';
import type { Comment, Post } from '../db/rows.js';
import { canEditPost, capabilityFor } from '../site/post-rights.js';
import type { Viewer } from '../site/viewer.js';
import { posts } from '../store/posts.js';
import { loadViewer, users } from '../store/users.js';
import type { Writer } from '../store/write.js';
import { isEmailAddress, oneLine } from './address.js';
import { adminAddressOf, queueMail, siteNameOf } from './send-mail.js';

/** Tells the moderators of a held comment, or the post's author of an approved one, if the site's settings say so. */
export async function notifyOfComment(tx: Writer, comment: Comment): Promise<void> {
  const held = comment.approved === '0';
  const post = await posts.load(tx, comment.postId);
  if (!post || (!held && comment.approved !== '1')) return;
  const user = await users.load(tx, post.authorId);
  const author = user && (await loadViewer(tx, user));
  const to = await (held ? moderators : authorToTell)(tx, comment, post, author);
  if (to.length === 0) return;

  const { hooks, site } = tx;
  const title = oneLine(decodeHTML(post.title));
  const subject = `[${siteNameOf(site)}] ${held ? 'Please moderate' : 'Comment'}: "${title}"`;
  const text = [
    held ? `A comment on "${title}" is waiting for approval.` : `There is a new comment on "${title}".`,
    await permalinkOf(tx, post),
    '',
    `Comment ID: ${comment.id}`,
    `Author: ${oneLine(decodeHTML(comment.authorName))}`,
    `E-mail: ${oneLine(comment.authorEmail)}`,
    `Website: ${oneLine(comment.authorUrl)}`,
    '',
    decodeHTML(comment.content),
  ].join('\n');
  const headers: Record<string, string> = isEmailAddress(comment.authorEmail)
    ? { 'Reply-To': comment.authorEmail }
    : {};
  const hook = held ? 'comment_moderation' : 'comment_notification';
  await queueMail(tx, {
    to,
    subject: await hooks.applyFilters(tx, `${hook}_subject`, subject, comment),
    message: await hooks.applyFilters(tx, `${hook}_text`, text, comment),
    headers: await hooks.applyFilters(tx, `${hook}_headers`, headers, comment),
  });
}

async function moderators(tx: Writer, comment: Comment, post: Post, author?: Viewer): Promise<readonly string[]> {
  const wanted = Number(tx.site.option('moderation_notify')) > 0;
  if (!(await tx.hooks.applyFilters(tx, 'notify_moderator', wanted, comment))) return [];
  const to = [
    await adminAddressOf(tx),
    ...(author?.user && canEditPost(tx.site, author, post) ? [author.user.email] : []),
  ];
  return tx.hooks.applyFilters(tx, 'comment_moderation_recipients', to, comment);
}

async function authorToTell(tx: Writer, comment: Comment, post: Post, author?: Viewer): Promise<readonly string[]> {
  const { hooks, site } = tx;
  if (!Number(site.option('comments_notify'))) return [];
  const ownDoing = post.authorId === comment.userId || post.authorId === tx.viewer.id;
  const wanted = (await hooks.applyFilters(tx, 'comment_notification_notify_author', false, comment)) || !ownDoing;
  const stillMember = author?.can('read') || author?.can(capabilityFor(site, post.type, 'edit'));
  const to = author?.user && wanted && stillMember ? [author.user.email] : [];
  return hooks.applyFilters(tx, 'comment_notification_recipients', to, comment);
}
