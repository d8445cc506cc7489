import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { canSeeCommentDetails, isCommentLocked } from '../../content/read/visible-comments.js';
import { renderComment } from '../../content/rendered/index.js';
import type { Comment } from '../../db/rows.js';
import type { Context, SchemaKit } from '../builder.js';
import { oneToOne } from '../relay/connection.js';
import { globalId } from '../relay/global-id.js';
import { defineCommenter } from './commenter.js';
import { commentStatusEnum, formatEnum } from './enums.js';
import { linkOf } from './node.js';

const detail =
  (column: 'agent' | 'authorIp' | 'content') =>
  (comment: Comment, _args: unknown, scope: Context): string | null =>
    (canSeeCommentDetails(scope, comment) && comment[column]) || null;

const STATUSES = ['1', '0', 'spam', 'trash'] as const;

export function defineCommentObject(kit: SchemaKit): void {
  const author = defineCommenter(kit);
  const commentedOn = oneToOne(kit, {
    name: 'CommentToContentNode',
    node: 'ContentNode',
    description: 'The post that it is about.',
    resolve: (comment: Comment, scope) => loadVisiblePost(scope, comment.postId),
  });

  kit.builder.objectType('Comment', {
    description: 'A comment, ping or review.',
    interfaces: ['Node', 'DatabaseIdentifier', 'UniformResourceIdentifiable'],
    fields: (t) => ({
      commentId: t.exposeInt('id', {
        description: 'The ID that WordPress gave it.',
        deprecationReason: 'Use `databaseId`.',
      }),
      content: t.string({
        description: 'Its text, as HTML. Null if a password protects its post.',
        args: { format: t.arg({ type: formatEnum(kit), description: 'RENDERED by default.' }) },
        async resolve(comment, args, scope) {
          if (args.format === 'raw') return detail('content')(comment, args, scope);
          return (await isCommentLocked(scope, comment)) ? null : (await renderComment(scope, comment)) || null;
        },
      }),
      date: t.exposeString('date', { description: "When it was written, in the site's time." }),
      dateGmt: t.exposeString('dateGmt', { description: 'When it was written, in UTC.' }),
      type: t.string({
        description: 'Its kind, such as "comment" or "pingback".',
        resolve: (comment) => comment.type || null,
      }),
      karma: t.int({
        description: 'A score that plugins give it. Null stands for 0.',
        resolve: (comment) => comment.karma || null,
      }),
      status: t.field({
        type: commentStatusEnum(kit),
        description: 'Where it stands in moderation.',
        resolve: ({ approved }) =>
          STATUSES.find((status) => status === approved) ?? (approved === 'post-trashed' ? 'trash' : null),
      }),
      approved: t.boolean({
        description: 'Whether everyone can see it.',
        deprecationReason: 'Use `status`.',
        resolve: (comment) => comment.approved === '1',
      }),
      parentId: t.id({
        description: 'The global ID of the comment that it answers.',
        resolve: ({ parentId }) => (parentId ? globalId('comment', parentId) : null),
      }),
      parentDatabaseId: t.exposeInt('parentId', {
        description: 'The database ID of the comment that it answers, or 0.',
      }),
      link: t.string({
        description: 'Its full address on the site.',
        resolve: (comment, _args, scope) => linkOf(comment, scope),
      }),
      agent: t.string({ description: 'The browser that sent it, for moderators.', resolve: detail('agent') }),
      authorIp: t.string({
        description: 'The address that it came from, for moderators.',
        deprecationReason: 'Use `author { ipAddress }`.',
        resolve: detail('authorIp'),
      }),
      isRestricted: t.boolean({
        description: 'Whether the fields for moderators are kept from the viewer.',
        resolve: (comment, _args, scope) => !canSeeCommentDetails(scope, comment),
      }),
      author: author(t),
      commentedOn: commentedOn(t),
    }),
  });
}
