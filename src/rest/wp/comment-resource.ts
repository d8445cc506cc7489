import { commentPath } from '../../content/links/archive-link.js';
import { listComments } from '../../content/read/comment-pages.js';
import { renderComment } from '../../content/rendered/index.js';
import type { Comment } from '../../db/rows.js';
import { posts } from '../../store/posts.js';
import { embeddable, postRoute, restTypes } from '../links.js';
import { avatarUrls, isoDate, publicMeta, textOf, defineResource } from '../present.js';

export const COMMENT = defineResource<Comment>({
  fields: {
    id: ['embed', (comment) => comment.id],
    post: ['view', (comment) => comment.postId],
    parent: ['embed', (comment) => comment.parentId],
    author: ['embed', (comment) => comment.userId],
    author_name: ['embed', (comment) => comment.authorName],
    author_email: ['edit', (comment) => comment.authorEmail],
    author_url: ['embed', (comment) => comment.authorUrl],
    author_ip: ['edit', (comment) => comment.authorIp],
    author_user_agent: ['edit', (comment) => comment.agent],
    date: ['embed', (comment) => isoDate(comment.date)],
    date_gmt: ['view', (comment) => isoDate(comment.dateGmt ?? comment.date)],
    content: [
      'embed',
      async (comment, view) => textOf(view, comment.content, await renderComment(view.scope, comment)),
    ],
    link: ['embed', async (comment, { scope }) => scope.site.home + ((await commentPath(scope, comment)) ?? '/')],
    status: ['view', ({ approved }) => ({ 1: 'approved', 0: 'hold' })[approved] ?? approved],
    type: ['embed', (comment) => comment.type || 'comment'],
    author_avatar_urls: ['embed', (comment, { scope }) => avatarUrls(scope, comment.authorEmail)],
    meta: ['view', (comment, { scope }) => publicMeta(scope, 'comment', comment.id)],
  },
  async links({ id, userId, postId, parentId }, { scope }) {
    const [post, replies] = await Promise.all([
      posts.load(scope, postId),
      listComments(scope, { statuses: ['1'] }, { first: 1 }, { parentId: id }),
    ]);
    const type = restTypes(scope.site).find(({ name }) => name === post?.type);
    return {
      self: { route: `/wp/v2/comments/${id}` },
      collection: { route: '/wp/v2/comments' },
      author: userId !== 0 && embeddable(`/wp/v2/users/${userId}`),
      up: post && type && { ...embeddable(await postRoute(scope, type, post)), post_type: type.name },
      'in-reply-to': parentId !== 0 && embeddable(`/wp/v2/comments/${parentId}`),
      children: replies.nodes.length > 0 && embeddable(`/wp/v2/comments?parent=${id}`),
    };
  },
});
