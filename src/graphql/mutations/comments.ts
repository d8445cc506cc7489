import type { FieldMap, InputFieldMap } from '@pothos/core';
import { mayModerate } from '../../content/write/comment-permissions.js';
import { deleteComment, restoreComment } from '../../content/write/delete-comment.js';
import { createComment, updateComment, type CommentInput } from '../../content/write/save-comment.js';
import type { Comment } from '../../db/rows.js';
import type { SchemaKit } from '../builder.js';
import { commentStatusEnum } from '../content/enums.js';
import { globalId, parseId } from '../relay/global-id.js';
import { defineMutation, type InputBuilder, type ObjectBuilder } from '../relay/mutation.js';
import { withoutNulls } from '../relay/nulls.js';
import { metaChanges, metaField, type MetaEntry } from './meta-input.js';
import { optionalId } from './optional-id.js';

interface CommentArguments {
  commentOn?: number | null;
  parent?: string | null;
  author?: string | null;
  approved?: string | null;
  status?: string | null;
  meta?: MetaEntry[] | null;
}

function toCommentInput(args: CommentArguments): CommentInput {
  const { commentOn, author, approved, status = approved, ...rest } = withoutNulls({ ...args, meta: undefined });
  const parentId = optionalId(args.parent, 'comment');
  return { ...rest, postId: commentOn, authorName: author, status, parentId, meta: metaChanges(args.meta) };
}

const commentFields = (kit: SchemaKit, t: InputBuilder): InputFieldMap => ({
  commentOn: t.int({ description: 'The database ID of the post.' }),
  parent: t.id({ description: 'The comment that this one answers.' }),
  content: t.string({ description: 'The text, with simple HTML.' }),
  author: t.string({ description: "A visitor's name. A user comments under their account." }),
  authorEmail: t.string({ description: "A visitor's email address." }),
  authorUrl: t.string({ description: "A visitor's website." }),
  status: t.field({ type: commentStatusEnum(kit), description: 'The status. Only moderators set it.' }),
  approved: t.string({ description: 'The status as WordPress stores it.', deprecationReason: 'Use `status`.' }),
  date: t.string({ description: "The date, in the site's time unless it has an offset. Only moderators set it." }),
  type: t.string({ description: 'The kind of comment. Only moderators set it.' }),
  ...metaField(kit, t),
});

type Result = ObjectBuilder<{ comment: Comment }>;

const commentField = (t: Result): FieldMap => ({
  comment: t.field({
    type: 'Comment',
    description: "The comment. Null for a visitor's that is not approved.",
    resolve: async ({ comment }, _args, context) => {
      const isOwn = comment.userId !== 0 && comment.userId === context.viewer.id;
      return comment.approved === '1' || isOwn || (await mayModerate(context, comment.postId)) ? comment : null;
    },
  }),
});

const savedPayload = (t: Result): FieldMap => ({
  ...commentField(t),
  success: t.boolean({ description: 'True once it is stored, even if it waits for approval.', resolve: () => true }),
});

const payloadWith = (idName: string) => (t: Result) => ({
  ...commentField(t),
  [idName]: t.id({
    description: "The comment's global ID.",
    resolve: ({ comment }) => globalId('comment', comment.id),
  }),
});

export function defineCommentMutations(kit: SchemaKit): void {
  const idField = { required: true, description: "The comment's global or database ID." } as const;

  defineMutation(kit, 'createComment', {
    description: "Adds a comment to a post, under the site's discussion settings.",
    input: (t) => ({
      ...commentFields(kit, t),
      password: t.string({ description: "The post's password, if it is protected." }),
    }),
    resolve: async (args, context) => {
      // Comment forms in the wild send a date and a status, and WPGraphQL does not refuse them.
      const options = { client: context.client, ignoreModeratorFields: true };
      return { comment: await createComment(context, toCommentInput(args as CommentArguments), options) };
    },
    payload: savedPayload,
  });

  defineMutation(kit, 'updateComment', {
    description: 'Changes a comment, as its author or a moderator.',
    input: (t) => ({ ...commentFields(kit, t), id: t.id(idField) }),
    resolve: async ({ id, ...args }, context) => ({
      comment: await updateComment(context, parseId(id, 'comment'), toCommentInput(args)),
    }),
    payload: savedPayload,
  });

  defineMutation(kit, 'deleteComment', {
    description: 'Moves a comment to the trash. One that is trash or spam already is deleted for good.',
    input: (t) => ({ id: t.id(idField), forceDelete: t.boolean({ description: 'Skips the trash.' }) }),
    resolve: async ({ id, forceDelete }, context) => ({
      comment: await deleteComment(context, parseId(id, 'comment'), { force: forceDelete ?? false }),
    }),
    payload: payloadWith('deletedId'),
  });

  defineMutation(kit, 'restoreComment', {
    description: 'Takes a comment out of the trash, to the status it had.',
    input: (t) => ({ id: t.id(idField) }),
    resolve: async ({ id }, context) => ({ comment: await restoreComment(context, parseId(id, 'comment')) }),
    payload: payloadWith('restoredId'),
  });
}
