import { deleteComment, restoreComment } from '../content/write/delete-comment.js';
import { createComment, updateComment, type CommentInput } from '../content/write/save-comment.js';
import type { Comment } from '../db/rows.js';
import { badInput, notFound, PressgateError } from '../errors.js';
import { asInteger } from '../formats/php.js';
import type { Client } from '../site/client.js';
import { comments } from '../store/comments.js';
import { loadMeta } from '../store/meta.js';
import { posts } from '../store/posts.js';
import type { Scope } from '../store/scope.js';

export interface Review {
  readonly review: Comment;
  readonly rating: number;
}

/** 0 for a comment that gives no stars. */
export const ratingOf = async (scope: Scope, comment: Comment): Promise<number> =>
  asInteger((await loadMeta(scope, 'comment', comment.id)).text('rating'));

const isProduct = async (scope: Scope, id = 0): Promise<boolean> => (await posts.load(scope, id))?.type === 'product';

function ratingMeta(rating: number): { rating: string } {
  if (rating < 1 || rating > 5) throw badInput(`A rating is from 1 to 5, and not ${rating}.`);
  return { rating: String(rating) };
}

async function requireReview(scope: Scope, id: number): Promise<number> {
  const comment = await comments.load(scope, id);
  if (!comment || !(await isProduct(scope, comment.postId))) throw notFound(`There is no review with the ID ${id}.`);
  return ratingOf(scope, comment);
}

/** A comment on a product, under the site's discussion settings and the shop's. */
export async function writeReview(scope: Scope, input: CommentInput, rating: number, client?: Client): Promise<Review> {
  const { site, viewer } = scope;
  const ownMeta = ratingMeta(rating);
  if (!(await isProduct(scope, input.postId))) throw badInput('A review needs the database ID of a product.');
  if (site.option('woocommerce_enable_reviews') === 'no')
    throw new PressgateError('FORBIDDEN', 'This shop takes no reviews.');
  if (site.option('woocommerce_review_rating_verification_required') === 'yes' && !viewer.can('moderate_comments')) {
    throw new PressgateError(
      'FORBIDDEN',
      'This shop takes reviews only from verified owners, and its orders are not here.',
    );
  }
  return {
    review: await createComment(scope, input, { client, type: 'review', ignoreModeratorFields: true, ownMeta }),
    rating,
  };
}

export async function updateReview(scope: Scope, id: number, input: CommentInput, rating: number): Promise<Review> {
  await requireReview(scope, id);
  return { review: await updateComment(scope, id, input, { ownMeta: ratingMeta(rating) }), rating };
}

export async function deleteReview(scope: Scope, id: number, options: { force: boolean }): Promise<Review> {
  const rating = await requireReview(scope, id);
  return { review: await deleteComment(scope, id, options), rating };
}

export async function restoreReview(scope: Scope, id: number): Promise<Review> {
  const rating = await requireReview(scope, id);
  return { review: await restoreComment(scope, id), rating };
}
