import type { Comment, Post, Term } from '../../db/rows.js';

/** A post's fields as they are about to be stored. */
export type PostData = Omit<Post, 'id' | 'commentCount' | 'productType'>;

/** A comment's fields as they are about to be stored. */
export type CommentData = Omit<Comment, 'id' | 'karma'>;

export interface ContentActions {
  /** A post is about to be changed. */
  pre_post_update: [postId: number, data: PostData];
  /** A post was saved, whether or not its status changed. A new post comes from `new`. */
  transition_post_status: [newStatus: string, oldStatus: string, post: Post];
  /** An existing post was changed. */
  post_updated: [after: Post, before: Post];
  /** A post was created or changed, with its terms and meta. Attachments do not fire it. */
  save_post: [post: Post, update: boolean];
  /** Everything about a save is done, its revision included. */
  wp_after_insert_post: [post: Post, update: boolean, before: Post | null];
  /** An attachment's title, caption, description or parent was saved. */
  attachment_updated: [after: Post, before: Post];
  /** A revision was stored. */
  _wp_put_post_revision: [revision: Post];
  /** A scheduled post's time came, and it was published. */
  publish_future_post: [post: Post];
  /** Terms of one taxonomy were given to a post. */
  set_object_terms: [postId: number, termIds: readonly number[], taxonomy: string, append: boolean];
  /** A term was created. */
  created_term: [term: Term];
  /** A term was changed. */
  edited_term: [term: Term];
  /** A term is about to be deleted. */
  pre_delete_term: [term: Term];
  /** A term was deleted, and these posts lost it. */
  delete_term: [term: Term, postIds: readonly number[]];
  /** A new comment was stored, whatever its status. */
  comment_post: [comment: Comment];
  /** A comment was changed. */
  edit_comment: [comment: Comment];
  /** A comment was approved, held, marked as spam or trashed. */
  transition_comment_status: [newStatus: string, oldStatus: string, comment: Comment];
  /** A comment was moved to the trash. */
  trashed_comment: [comment: Comment];
  /** A comment was taken out of the trash. */
  untrashed_comment: [comment: Comment];
  /** A comment was deleted for good. */
  deleted_comment: [comment: Comment];
  /** A setting got a new value. */
  updated_option: [name: string, oldValue: string, value: string];
}

export interface ContentFilters {
  /** A post's fields, just before its slug is made unique and it is stored. */
  wp_insert_post_data: [data: PostData, before: Post | null];
  /** Whether to store a revision. It starts true if the title, content or excerpt changed. */
  wp_save_post_revision_post_has_changed: [changed: boolean, latest: Post | null, post: Post];
  /** The name of a term that is about to be created. */
  pre_insert_term: [name: string, taxonomy: string];
  /** A new comment's fields, before it is checked and moderated. */
  preprocess_comment: [data: CommentData];
  /** The status that moderation gave a new comment: `1`, `0`, `spam` or `trash`. */
  pre_comment_approved: [approved: string, data: CommentData];
  /** The value that a setting is about to get. */
  pre_update_option: [value: string, name: string, oldValue: string];
}
