import type { Post } from '../../db/rows.js';
import type { Shortcode } from '../../formats/shortcodes.js';
import { imageSource, isImage } from '../../images/responsive.js';
import { loadAttachment, type Attachment } from '../../media/attachment.js';
import { galleryHtml, type GalleryItem } from '../../render/figures.js';
import { playerHtml, sourcesOf, type PlayerKind } from '../../render/players.js';
import { defineLoader, manyEach } from '../../store/loader.js';
import { posts } from '../../store/posts.js';
import { expireAnswer } from '../../store/scope.js';
import { permalinkOf } from '../links/permalink.js';
import type { Rendering, ShortcodeRenderer } from './rendering.js';

const MAX_GALLERY_IMAGES = 5000;

const loadAttached = defineLoader(async ({ sql }, parentIds: readonly number[]) => {
  const rows = await sql<Pick<Post, 'id' | 'parentId' | 'mimeType'>[]>`
    select id, parent_id, mime_type from posts
    where parent_id = any(${parentIds}::bigint[]) and type = 'attachment' and status = 'inherit'
    order by menu_order, id`;
  return manyEach(parentIds, rows, (row) => row.parentId);
});

const idsIn = (list = ''): number[] => [...new Set(list.match(/\d+/g)?.map(Number).filter(Number.isSafeInteger))];

const ORDERS: ReadonlyMap<string, (post: Post) => string | number> = new Map<string, (post: Post) => string | number>([
  ['id', (post) => post.id],
  ['title', (post) => post.title.toLowerCase()],
  ['name', (post) => post.slug],
  ['date', (post) => post.date],
  ['modified', (post) => post.modified],
  ['menu_order', (post) => post.menuOrder],
  ['rand', () => Math.random()],
]);

export const galleryShortcode: ShortcodeRenderer = async ({ attributes }, _content, rendering) => {
  const { scope, post, used } = rendering;
  const number = ++used.galleries;
  const size = attributes.size ?? 'thumbnail';
  const postId = idsIn(attributes.id)[0] ?? post?.id ?? 0;

  const ids = await galleryIds(rendering, attributes, postId);
  const loaded = await Promise.all(ids.map((id) => loadAttachment(scope, id)));
  const images = loaded.filter((image): image is Attachment => image?.post.status === 'inherit' && isImage(image));
  const items = await Promise.all(
    ordered(rendering, images, attributes).map(async (image): Promise<GalleryItem[]> => {
      const source = imageSource(scope.site, image, size);
      const link =
        attributes.link === 'none'
          ? undefined
          : attributes.link === 'file'
            ? image.url
            : await permalinkOf(scope, image.post);
      return source ? [{ id: image.id, image, source, caption: image.post.excerpt, link }] : [];
    }),
  );
  return galleryHtml({ number, postId, size, columns: idsIn(attributes.columns)[0] ?? 3 }, items.flat());
};

async function galleryIds(
  { scope, post, used }: Rendering,
  attributes: Shortcode['attributes'],
  postId: number,
): Promise<number[]> {
  let ids = idsIn(attributes.ids || attributes.include);
  if (ids.length === 0 && postId !== 0) {
    // An author could otherwise list what is attached to anyone's draft.
    const other = postId === post?.id ? undefined : await posts.load(scope, postId);
    if (postId !== post?.id && (other?.status !== 'publish' || other.password !== '')) return [];
    const attached = await loadAttached(scope, postId);
    const excluded = new Set(idsIn(attributes.exclude));
    if (used.galleryImages < MAX_GALLERY_IMAGES) ids = attached.map(({ id }) => id).filter((id) => !excluded.has(id));
  }
  ids = ids.slice(0, MAX_GALLERY_IMAGES - used.galleryImages);
  used.galleryImages += ids.length;
  return ids;
}

function ordered({ scope }: Rendering, images: Attachment[], attributes: Shortcode['attributes']): Attachment[] {
  const name =
    (attributes.orderby ?? '')
      .toLowerCase()
      .replace(/^post_/, '')
      .split(/[ ,]/)[0] ?? '';
  const keyOf = ORDERS.get(name);
  if (name === 'rand') expireAnswer(scope);
  if (!keyOf && attributes.ids) return images;
  const keyed = images.map((image) => ({ image, key: (keyOf ?? ((post) => post.menuOrder))(image.post) }));
  keyed.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : a.image.id - b.image.id));
  return (attributes.order?.toUpperCase() === 'DESC' ? keyed.reverse() : keyed).map(({ image }) => image);
}

/** With no address, it plays the first file of its kind that is attached to the post. */
export const playerShortcode =
  (kind: PlayerKind): ShortcodeRenderer =>
  async (shortcode, _content, { scope, post }) => {
    const sources = sourcesOf(kind, shortcode);
    if (sources.length > 0 || !post) return playerHtml(kind, sources, shortcode.attributes);
    const first = (await loadAttached(scope, post.id)).find(({ mimeType }) => mimeType.startsWith(`${kind}/`));
    const file = first && (await loadAttachment(scope, first.id));
    return file ? playerHtml(kind, [file.url], shortcode.attributes) : '';
  };
