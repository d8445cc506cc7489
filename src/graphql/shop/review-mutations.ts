import type { FieldMap, InputFieldMap } from '@pothos/core';
import { mayModerate } from '../../content/write/comment-permissions.js';
import type { CommentInput } from '../../content/write/save-comment.js';
import { deleteReview, restoreReview, updateReview, writeReview, type Review } from '../../shop/reviews.js';
import type { SchemaKit } from '../builder.js';
import { commentStatusEnum } from '../content/enums.js';
import { globalId, parseId } from '../relay/global-id.js';
import { defineMutation, type InputBuilder, type ObjectBuilder } from '../relay/mutation.js';
import { withoutNulls } from '../relay/nulls.js';

type ReviewArguments = CommentInput & { commentOn?: number; parent?: string; author?: string; approved?: string };

function commentInputOf(input: object): CommentInput {
  const { commentOn, parent, author, approved, status = approved, ...given } = withoutNulls(input as ReviewArguments);
  const { content, authorEmail, authorUrl, date } = given;
  const parentId = parent ? parseId(parent, 'comment') : undefined;
  return { postId: commentOn, parentId, authorName: author, status, content, authorEmail, authorUrl, date };
}

const reviewFields = (kit: SchemaKit, t: InputBuilder): InputFieldMap => ({
  commentOn: t.int({ description: 'The database ID of the product.' }),
  parent: t.id({ description: 'The review that this one answers.' }),
  content: t.string({ description: 'The text, with simple HTML.' }),
  author: t.string({ description: "A visitor's name. A user reviews under their account." }),
  authorEmail: t.string({ description: "A visitor's email address." }),
  authorUrl: t.string({ description: "A visitor's website." }),
  status: t.field({ type: commentStatusEnum(kit), description: 'The status. Only moderators set it.' }),
  approved: t.string({ description: 'The status as WordPress stores it.', deprecationReason: 'Use `status`.' }),
  date: t.string({ description: "The date, in the site's time unless it has an offset. Only moderators set it." }),
});

const payload = (t: ObjectBuilder<Review>): FieldMap => ({
  rating: t.exposeFloat('rating', { description: 'The stars that it gives.' }),
  review: t.field({
    type: 'Comment',
    description: "The review. Null for a visitor's that is not approved.",
    resolve: async ({ review }, _args, scope) => {
      const isOwn = review.userId !== 0 && review.userId === scope.viewer.id;
      return review.approved === '1' || isOwn || (await mayModerate(scope, review.postId)) ? review : null;
    },
  }),
});

const payloadWithId = (t: ObjectBuilder<Review>): FieldMap => ({
  ...payload(t),
  affectedId: t.id({ description: "The review's global ID.", resolve: ({ review }) => globalId('comment', review.id) }),
});

export function defineReviewMutations(kit: SchemaKit): void {
  const id = { required: true, description: "The review's global or database ID." } as const;
  const rating = { required: true, description: 'Its stars, from 1 to 5.' } as const;

  defineMutation(kit, 'writeReview', {
    description: 'Adds a review of a product. It may have to wait for approval.',
    input: (t) => ({ ...reviewFields(kit, t), rating: t.int(rating) }),
    resolve: (input, context) => writeReview(context, commentInputOf(input), input.rating, context.client),
    payload,
  });
  defineMutation(kit, 'updateReview', {
    description: 'Changes a review, as its author or a moderator.',
    input: (t) => ({ ...reviewFields(kit, t), id: t.id(id), rating: t.int(rating) }),
    resolve: (input, scope) => updateReview(scope, parseId(input.id, 'comment'), commentInputOf(input), input.rating),
    payload,
  });
  defineMutation(kit, 'deleteReview', {
    description: 'Moves a review to the trash. One that is trash or spam already is deleted for good.',
    input: (t) => ({ id: t.id(id), forceDelete: t.boolean({ description: 'Skips the trash.' }) }),
    resolve: (input, scope) => deleteReview(scope, parseId(input.id, 'comment'), { force: input.forceDelete ?? false }),
    payload: payloadWithId,
  });
  defineMutation(kit, 'restoreReview', {
    description: 'Takes a review out of the trash, to the status it had.',
    input: (t) => ({ id: t.id(id) }),
    resolve: (input, scope) => restoreReview(scope, parseId(input.id, 'comment')),
    payload: payloadWithId,
  });
}
