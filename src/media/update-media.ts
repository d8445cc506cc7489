import { rejectNul } from '../content/write/check-input.js';
import { updatePost, type PostInput } from '../content/write/save-post.js';
import type { Post } from '../db/rows.js';
import { plainLine } from '../formats/filter-html.js';
import type { Scope } from '../store/scope.js';
import { write } from '../store/write.js';
import { ALT_KEY } from './attachment.js';

type SharedField =
  'title' | 'slug' | 'status' | 'date' | 'dateGmt' | 'authorId' | 'parentId' | 'commentStatus' | 'pingStatus';

/** What a user may say about an attachment. Whatever is undefined stays as it is, or gets its default. */
export interface MediaInput extends Pick<PostInput, SharedField | 'template' | 'featuredImageId' | 'terms' | 'meta'> {
  altText?: string;
  caption?: string;
  description?: string;
}

/** WordPress keeps a caption as the excerpt, a description as the content, and the alt text in meta. */
export function splitDetails(input: MediaInput): { post: PostInput; alt: string | undefined } {
  rejectNul(input);
  const { altText, caption, description, ...rest } = input;
  return { post: { ...rest, excerpt: caption, content: description }, alt: altText && plainLine(altText) };
}

export function updateMedia(scope: Scope, id: number, input: MediaInput): Promise<Post> {
  const { post: details, alt } = splitDetails(input);
  return write(scope, async (tx) => {
    const post = await updatePost(tx, id, details, { type: 'attachment', ownMeta: { [ALT_KEY]: alt } });
    await tx.hooks.doAction(tx, 'edit_attachment', post);
    return post;
  });
}
