import { badInput } from '../../errors.js';
import type { Writer } from '../../store/write.js';
import { visiblePosts } from '../find/visible-posts.js';

/**
 * Refuses an ID that is not an image that the viewer can see, since using one makes it visible to readers. The lock
 * keeps a deletion from passing this check by.
 */
export async function requireImage(tx: Writer, id: number): Promise<void> {
  const found = await tx.sql`
    select from posts image
    where id = ${id} and type = 'attachment' and status <> 'trash' and mime_type like 'image/%'
      and ${visiblePosts(tx, 'image')}
    for key share of image`;
  if (found.length === 0) {
    throw badInput(`There is no image with the ID ${id} in the media library.`, { reason: 'invalid_featured_media' });
  }
}
