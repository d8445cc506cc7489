import type { TermAssignment } from '../../content/write/post-input.js';
import { requireEdit } from '../../content/write/post-permissions.js';
import { requireImage } from '../../content/write/require-image.js';
import { updatePost } from '../../content/write/save-post.js';
import { loadVisiblePost } from '../../content/find/visible-posts.js';
import type { Post } from '../../db/rows.js';
import { badInput, notFound } from '../../errors.js';
import { plainLine } from '../../formats/filter-html.js';
import { encodeStored } from '../../formats/php.js';
import { ALT_KEY, attachmentIdAt } from '../../media/attachment.js';
import { posts } from '../../store/posts.js';
import type { Writer } from '../../store/write.js';
import type { ImageInput } from './product-input.js';

/** Nothing is ever fetched: an address must be that of an image that is already in the library. */
export async function imageIdFor(tx: Writer, { id, src, name, altText }: ImageInput): Promise<number> {
  const imageId = id || (src ? await attachmentIdAt(tx, src) : undefined);
  if (!imageId) {
    throw badInput(
      `${src ? `"${src}" is not in the media library` : 'An image needs an "id"'}. Upload it with createMediaItem, and give its ID.`,
    );
  }
  await requireImage(tx, imageId);
  if (name !== undefined || altText !== undefined) {
    await updatePost(
      tx,
      imageId,
      { title: name },
      { type: 'attachment', ownMeta: { [ALT_KEY]: altText && plainLine(altText) } },
    );
  }
  return imageId;
}

/** The meta for a list of other products. */
export async function linkedProducts(
  tx: Writer,
  ownId: number,
  field: string,
  ids: readonly number[] | undefined,
): Promise<string | undefined> {
  if (!ids) return undefined;
  if (ids.includes(ownId)) throw badInput(`"${field}" cannot hold the product itself.`);
  const found = await Promise.all(ids.map((id) => loadVisiblePost(tx, id)));
  const missing = ids.find((_id, index) => !['product', 'product_variation'].includes(found[index]?.type ?? ''));
  if (missing !== undefined) throw badInput(`There is no product with the ID ${missing}, which "${field}" names.`);
  return encodeStored([...new Set(ids)]);
}

export async function shippingClassTerms(
  { sql }: Writer,
  slug: string | undefined,
): Promise<Record<string, TermAssignment>> {
  if (slug === undefined) return {};
  const terms = await sql<
    { id: number }[]
  >`select id from terms where taxonomy = 'product_shipping_class' and slug = ${slug} limit 1`;
  if (slug !== '' && terms.length === 0) throw badInput(`There is no shipping class with the slug "${slug}".`);
  return { product_shipping_class: { terms: [...terms] } };
}

/** A product that the viewer may edit, kept from other writers until the commit. */
export async function lockProduct(tx: Writer, id: number): Promise<Post> {
  const [product] = await posts.lock(tx, [id]);
  if (product?.type !== 'product') throw notFound(`There is no product with the ID ${id}.`);
  await requireEdit(tx, product, {});
  tx.loaders.clear();
  return product;
}
