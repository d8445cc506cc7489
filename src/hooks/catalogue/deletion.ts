import type { Post } from '../../db/rows.js';

/** A use of an attachment that only a plugin knows of. */
export interface DeclaredUse {
  /** Who holds it, as `usedBy` will show: usually the plugin's slug. */
  readonly holder: string;
  readonly field?: string;
  /** True unless it says otherwise. */
  readonly certain?: boolean;
}

export interface DeletionActions {
  /** A post is about to be moved to the trash. */
  wp_trash_post: [post: Post];
  /** A post was moved to the trash. */
  trashed_post: [post: Post, previousStatus: string];
  /** A post is about to be taken out of the trash. */
  untrash_post: [post: Post, previousStatus: string];
  /** A post was taken out of the trash. */
  untrashed_post: [post: Post, previousStatus: string];
  /** A post other than an attachment is about to be deleted for good. Its meta and terms are still there. */
  before_delete_post: [post: Post];
  /** An attachment is about to be deleted. Its meta is still there. */
  delete_attachment: [attachment: Post];
  /** A post or an attachment was deleted for good. */
  deleted_post: [post: Post];
  /** A deleted attachment was brought back. */
  restored_attachment: [attachment: Post];
}

export interface DeletionFilters {
  /** Null lets a post be trashed. Any text refuses that, and is shown as the reason. */
  pre_trash_post: [veto: string | null, post: Post];
  /** Null lets a post be deleted for good. Any text refuses that, and is shown as the reason. */
  pre_delete_post: [veto: string | null, post: Post];
  /** Null lets an attachment be deleted. Any text keeps it, and is shown as the reason. */
  pre_delete_attachment: [veto: string | null, attachment: Post];
  /** The status that a post gets when it leaves the trash. */
  wp_untrash_post_status: [status: string, post: Post, previousStatus: string];
  /** Further uses of an attachment. It starts empty, so a plugin can add uses but never hide one. */
  media_uses: [uses: readonly DeclaredUse[], attachment: Post];
}
