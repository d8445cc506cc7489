import type { Post } from '../../db/rows.js';
import { notFound } from '../../errors.js';
import type { PostData } from '../../hooks/catalogue/content.js';
import type { Site } from '../../site/site.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { write, type Writer } from '../../store/write.js';
import { rejectNul } from './check-input.js';
import { postData } from './post-data.js';
import { saveExtras } from './post-extras.js';
import type { PostInput, SaveOptions } from './post-input.js';
import { requireCreate, requireEdit } from './post-permissions.js';
import { isUnfinished, rememberOldAddress, uniquePostSlug } from './post-slug.js';
import { saveRevision } from './revisions.js';
import { schedulePublishing } from './schedule.js';
import { enterTrash, leaveTrash, trashedSlug } from './trash-state.js';

export type { PostInput, SaveOptions };

/** Creates a post of any type as the viewer, under WordPress's rules. */
export async function createPost(
  scope: Scope,
  type: string,
  input: PostInput,
  options: SaveOptions = {},
): Promise<Post> {
  requireCreate(scope, type);
  rejectNul(input);
  return write(scope, async (tx) => {
    const data = await tx.hooks.applyFilters(
      tx,
      'wp_insert_post_data',
      await postData(tx, type, input, null, options),
      null,
    );
    const row = await posts.insert(tx, { ...data, slug: await uniquePostSlug(tx, { ...data, id: 0 }) });
    const post = await posts.update(tx, row.id, {
      slug: row.slug || (await finalSlug(tx, row)),
      guid: row.guid || plainAddress(tx.site, row),
    });
    await saveExtras(tx, post, input, options);
    return finish(tx, post, null);
  });
}

/** Changes what the input names, and leaves the rest. A change of status also moves a post into the trash or out. */
export async function updatePost(scope: Scope, id: number, input: PostInput, options: SaveOptions = {}): Promise<Post> {
  rejectNul(input);
  return write(scope, async (tx) => {
    const [before] = await posts.lock(tx, [id]);
    if (!before || before.type === 'revision' || before.type !== (options.type ?? before.type)) {
      throw notFound(`There is no ${options.type ?? 'post'} with the ID ${id}.`);
    }
    await requireEdit(tx, before, options);
    const wanted = await postData(tx, before.type, input, before, options);
    const data = await tx.hooks.applyFilters(tx, 'wp_insert_post_data', wanted, before);
    await tx.hooks.doAction(tx, 'pre_post_update', id, data);

    const post = await posts.update(tx, id, { ...data, slug: await finalSlug(tx, { ...data, id }, before) });
    if (post.status === 'trash' && before.status !== 'trash') await enterTrash(tx, before, data.slug);
    if (post.status !== 'trash' && before.status === 'trash') await leaveTrash(tx, post);
    await rememberOldAddress(tx, post, before);
    await saveExtras(tx, post, input, options);
    return finish(tx, post, before);
  });
}

async function finalSlug(tx: Writer, post: PostData & { id: number }, before?: Post): Promise<string> {
  if (post.status === 'trash') return uniquePostSlug(tx, { ...post, slug: trashedSlug(post.slug) });
  // An address that is already in use never changes by itself, even if an import brought a second post with it.
  const isSettled = before && !isUnfinished(before.status) && before.status !== 'trash';
  if (isSettled && post.slug !== '' && post.slug === before.slug && post.parentId === before.parentId) return post.slug;
  return uniquePostSlug(tx, { ...post, slug: post.slug || (isUnfinished(post.status) ? '' : String(post.id)) });
}

function plainAddress({ home }: Site, { id, type }: Post): string {
  if (type === 'post') return `${home}/?p=${id}`;
  return type === 'page' ? `${home}/?page_id=${id}` : `${home}/?post_type=${type}&p=${id}`;
}

async function finish(tx: Writer, post: Post, before: Post | null): Promise<Post> {
  const { hooks } = tx;
  if (post.status === 'future') await schedulePublishing(tx, post);
  if (post.type === 'attachment') {
    if (before) await hooks.doAction(tx, 'attachment_updated', post, before);
    return post;
  }
  await hooks.doAction(tx, 'transition_post_status', post.status, before?.status ?? 'new', post);
  if (before) await hooks.doAction(tx, 'post_updated', post, before);
  await hooks.doAction(tx, 'save_post', post, before !== null);
  await saveRevision(tx, post);
  await hooks.doAction(tx, 'wp_after_insert_post', post, before !== null, before);
  // Counts and listeners may have changed the row since.
  await tx.derive();
  return (await posts.load(tx, post.id)) ?? post;
}
