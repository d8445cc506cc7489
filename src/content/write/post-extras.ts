import type { Post } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { asInteger, asList, decodeStored, encodeStored } from '../../formats/php.js';
import { loadMeta, setMeta } from '../../store/meta.js';
import { lockOption, setOption } from '../../store/options.js';
import type { Writer } from '../../store/write.js';
import { ifGiven, refusalBecause } from './check-input.js';
import type { PostInput, SaveOptions } from './post-input.js';
import { hasRight } from './post-permissions.js';
import { assignTerms } from './post-terms.js';
import { requireImage } from './require-image.js';
import { saveMeta } from './save-meta.js';

/** Stores what an input says about a post outside its own row. */
export async function saveExtras(tx: Writer, post: Post, input: PostInput, options: SaveOptions): Promise<void> {
  const imageId = input.featuredImageId;
  // A client may send back the ID that it read, even one whose image is long gone.
  if (imageId && (await loadMeta(tx, 'post', post.id)).text('_thumbnail_id') !== String(imageId))
    await requireImage(tx, imageId);
  await assignTerms(tx, post, input.terms ?? {});
  await saveMeta(tx, 'post', post.id, input.meta);
  await setMeta(tx, 'post', post.id, {
    _thumbnail_id: ifGiven(input.featuredImageId, (id) => (id ? String(id) : null)),
    _wp_page_template: ifGiven(input.template, (template) => template || null),
    ...options.ownMeta,
  });
  if (input.sticky !== undefined) await setSticky(tx, post, input.sticky);
}

async function setSticky(tx: Writer, post: Post, sticky: boolean): Promise<void> {
  const ids = asList(decodeStored((await lockOption(tx, 'sticky_posts')) ?? '')).map(asInteger);
  if (sticky && post.password) {
    throw badInput('A post cannot both be sticky and have a password.', { reason: 'invalid_field' });
  }
  if (ids.includes(post.id) === sticky) return;
  if (!hasRight(tx, post.type, 'edit_others') && !hasRight(tx, post.type, 'publish')) {
    throw refusalBecause(tx.viewer, 'make posts sticky', 'cannot_assign_sticky');
  }
  await setOption(tx, 'sticky_posts', encodeStored(sticky ? [...ids, post.id] : ids.filter((id) => id !== post.id)));
}
