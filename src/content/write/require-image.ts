import { badInput } from '../../errors.js';
import type { Writer } from '../../store/write.js';

/** Refuses an ID that is not an image in the library. The lock keeps a deletion from passing this check by. */
export async function requireImage({ sql }: Writer, id: number): Promise<void> {
  const found = await sql`
    select from posts
    where id = ${id} and type = 'attachment' and status <> 'trash' and mime_type like 'image/%' for key share`;
  if (found.length === 0) {
    throw badInput(`There is no image with the ID ${id} in the media library.`, { reason: 'invalid_featured_media' });
  }
}
