import type { Post } from '../db/rows.js';
import { comments } from '../store/comments.js';
import { posts } from '../store/posts.js';
import type { Writer } from '../store/write.js';
import { idsOf, lockWhere } from './lock-posts.js';

/** Locks and returns what cannot outlive these posts: variations, revisions, and menu items that point to them. */
export async function lockDependents(tx: Writer, targets: readonly Post[]): Promise<Post[]> {
  const { sql } = tx;
  const seen = new Set(idsOf(targets));
  const dependents: Post[] = [];
  for (let level = targets; level.length > 0;) {
    const ids = idsOf(level.filter(({ type }) => type !== 'revision' && type !== 'nav_menu_item'));
    if (ids.length === 0) break;
    const found = await lockWhere(
      tx,
      sql`id = any(array(
        select id from posts where parent_id = any(${ids}::bigint[]) and type in ('revision', 'product_variation')
        union all
        select holder_id from media_references r
        where target_id = any(${ids}::bigint[]) and holder_kind = 'post' and field = '_menu_item_object_id'
          and exists (select from post_meta where owner_id = r.holder_id and key = '_menu_item_type' and value = 'post_type')))`,
    );
    level = found.filter(({ id }) => !seen.has(id));
    for (const post of level) seen.add(post.id);
    dependents.push(...level);
  }
  return dependents;
}

/** Removes posts with their meta, terms and comments. Their children and attachments move up to the next parent. */
export async function removeRows(tx: Writer, doomed: readonly Post[]): Promise<void> {
  if (doomed.length === 0) return;
  const { sql } = tx;
  const ids = idsOf(doomed);
  const [own, children] = await Promise.all([
    sql<{ id: number }[]>`select id from comments where post_id = any(${ids}::bigint[])`,
    sql<Pick<Post, 'id' | 'type' | 'parentId'>[]>`
      select id, type, parent_id from posts where parent_id = any(${ids}::bigint[]) order by id`,
  ]);
  if (own.length > 0) await comments.remove(tx, idsOf(own));
  await posts.remove(tx, ids);

  const byId = new Map(doomed.map((post) => [post.id, post]));
  for (const child of children.filter(({ id }) => !byId.has(id))) {
    const parent = byId.get(child.parentId);
    const moves =
      child.type === 'attachment' || (child.type === parent?.type && tx.site.postTypes.get(child.type)?.hierarchical);
    if (moves) await posts.update(tx, child.id, { parentId: survivingAncestor(byId, child) });
  }
  // A product's price and stock follow from its variations.
  for (const { type, parentId } of doomed) {
    if (type === 'product_variation' && parentId !== 0 && !byId.has(parentId)) {
      tx.record({ kind: 'post', id: parentId, action: 'updated', type: 'product' });
    }
  }
}

function survivingAncestor(doomed: ReadonlyMap<number, Post>, child: Pick<Post, 'id' | 'parentId'>): number {
  let id = child.parentId;
  for (let step = 0; step < doomed.size; step++) id = doomed.get(id)?.parentId ?? id;
  return doomed.has(id) || id === child.id ? 0 : id;
}
