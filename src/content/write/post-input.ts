import type { MetaChange } from './save-meta.js';

/** An existing term by its ID, slug or name, tried in that order. A slug or name that is new makes a term. */
export interface TermReference {
  id?: number;
  slug?: string;
  name?: string;
  description?: string;
}

export interface TermAssignment {
  terms: readonly TermReference[];
  /** Keeps the terms that the post already has. */
  append?: boolean;
}

/** What a user may say about a post. Whatever is undefined stays as it is, or gets its default. */
export interface PostInput {
  title?: string;
  content?: string;
  excerpt?: string;
  slug?: string;
  status?: string;
  /** In the site's time, unless it has an offset. */
  date?: string;
  dateGmt?: string;
  authorId?: number;
  /** 0 for none. */
  parentId?: number;
  menuOrder?: number;
  password?: string;
  commentStatus?: string;
  pingStatus?: string;
  toPing?: readonly string[];
  pinged?: readonly string[];
  sticky?: boolean;
  template?: string;
  /** 0 for none. */
  featuredImageId?: number;
  /** By taxonomy. */
  terms?: Readonly<Record<string, TermAssignment>>;
  meta?: readonly MetaChange[];
}

/** What the calling code decides, as opposed to its user. */
export interface SaveOptions {
  /** On an update, a post of any other type counts as missing. */
  type?: string;
  /** Makes the post pending if the viewer may not publish it, instead of refusing. */
  submitForReview?: boolean;
  /** Refuses while someone else has the post open in WordPress's editor. */
  respectEditLock?: boolean;
  /** Lets an attachment into the trash or out of it, for a caller that has checked its uses. */
  trashAttachment?: boolean;
  mimeType?: string;
  guid?: string;
  /** Stored unchecked, protected keys too, before the hooks of the save fire. Null removes a key. */
  ownMeta?: Readonly<Record<string, string | null | undefined>>;
}
