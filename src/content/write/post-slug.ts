import type { Post } from '../../db/rows.js';
import type { Site } from '../../site/site.js';
import { addMeta, removeMetaValue } from '../../store/meta.js';
import type { Writer } from '../../store/write.js';
import { firstFreeSlug, lockSlug } from './free-slug.js';

/** A post in one of these has no address yet, so its slug and its date are still open. */
export const isUnfinished = (status: string): boolean => ['draft', 'pending', 'auto-draft'].includes(status);

type SlugOwner = Pick<Post, 'id' | 'slug' | 'type' | 'status' | 'parentId'>;

/** The post's slug, numbered if it is taken or reserved. It stays free until the commit. A new post's `id` is 0. */
export async function uniquePostSlug(tx: Writer, post: SlugOwner): Promise<string> {
  if (post.slug === '' || isUnfinished(post.status) || ['revision', 'nav_menu_item'].includes(post.type))
    return post.slug;
  const { sql, site } = tx;
  const rivals =
    post.type === 'attachment'
      ? sql`true`
      : site.postTypes.get(post.type)?.hierarchical
        ? sql`type in (${post.type}, 'attachment') and parent_id = ${post.parentId}`
        : sql`type = ${post.type}`;
  await lockSlug(tx, 'post', post.slug);
  return firstFreeSlug(post.slug, async (candidates) => {
    const rows = await sql<{ slug: string }[]>`
      select slug from posts where slug = any(${candidates}::text[]) and id <> ${post.id} and ${rivals}`;
    return [...rows.map((row) => row.slug), ...(isReserved(site, post) ? [post.slug] : [])];
  });
}

/** Whether the address would be read as a feed, a page number or a date archive. */
function isReserved(site: Site, { slug, type }: SlugOwner): boolean {
  if (['feed', 'rdf', 'rss', 'rss2', 'atom', 'embed'].includes(slug)) return true;
  if (site.postTypes.get(type)?.hierarchical) return /^(?:page)?\d+$/.test(slug);
  if (type !== 'post' || !/^\d+$/.test(slug) || Number(slug) === 0) return false;
  const parts = site.option('permalink_structure').split('/').filter(Boolean);
  const position = parts.indexOf('%postname%');
  const before = parts[position - 1];
  return (
    position === 0 || (before === '%year%' && Number(slug) <= 12) || (before === '%monthnum%' && Number(slug) <= 31)
  );
}

/** Notes the slug and the day that a published post leaves behind, so that its old address still finds it. */
export async function rememberOldAddress(tx: Writer, post: Post, before: Post): Promise<void> {
  const isLive = post.status === 'publish' || post.type === 'attachment';
  if (!isLive || before.status === 'trash' || tx.site.postTypes.get(post.type)?.hierarchical) return;
  const parts = [
    ['_wp_old_slug', before.slug, post.slug],
    ['_wp_old_date', before.dateGmt ? before.date.slice(0, 10) : '', post.date.slice(0, 10)],
  ] as const;
  for (const [key, old, current] of parts) {
    if (old === current || old === '') continue;
    await removeMetaValue(tx, 'post', post.id, key, current);
    await removeMetaValue(tx, 'post', post.id, key, old);
    await addMeta(tx, 'post', post.id, key, old);
  }
}
