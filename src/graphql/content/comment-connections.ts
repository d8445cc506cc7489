import { listComments, type CommentOwner } from '../../content/read/comment-pages.js';
import { originalOf } from '../../content/read/revisions.js';
import type { Comment, Post, User } from '../../db/rows.js';
import type { SchemaKit } from '../builder.js';
import { connection, oneToOne, type FieldMaker } from '../relay/connection.js';
import { commentFilterOf, commentWhereFields } from './comment-where.js';

function commentConnection<Parent>(
  kit: SchemaKit,
  name: string,
  description: string,
  ownerOf?: (parent: Parent) => CommentOwner,
): FieldMaker {
  return connection(kit, {
    name,
    node: 'Comment',
    description,
    where: (t) => commentWhereFields(kit, t),
    resolve: (parent: Parent, { paging, where }, scope) =>
      listComments(scope, commentFilterOf(where), paging, ownerOf?.(parent)),
  });
}

/** The `comments` field of a post type. */
export const commentsField = (kit: SchemaKit, name: string): FieldMaker =>
  commentConnection(kit, name, 'Its comments and their replies, the newest first.', (post: Post) => ({
    postId: originalOf(post).id,
  }));

export function defineCommentConnections(kit: SchemaKit): void {
  const { builder } = kit;
  builder.queryField(
    'comments',
    commentConnection(kit, 'RootQueryToComment', 'Comments on any post, the newest first.'),
  );
  const written = commentConnection(kit, 'UserToComment', 'The comments that they wrote.', (user: User) => ({
    userId: user.id,
  }));
  builder.objectField('User', 'comments', written);

  const replies = commentConnection(kit, 'CommentToComment', 'The direct replies to it.', ({ id }: Comment) => ({
    parentId: id,
  }));
  const parent = oneToOne(kit, {
    name: 'CommentToParentComment',
    node: 'Comment',
    description: 'The comment that it answers.',
    where: (t) => commentWhereFields(kit, t),
    async resolve({ parentId }: Comment, scope, where) {
      if (parentId === 0) return null;
      return (await listComments(scope, commentFilterOf(where), { first: 1 }, { id: parentId })).nodes[0];
    },
  });
  builder.objectFields('Comment', (t) => ({ replies: replies(t), parent: parent(t) }));
}
