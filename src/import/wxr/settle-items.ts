import type { Sql } from '../../db/connect.js';
import { analyzeRoughly } from '../analyze-roughly.js';
import type { Run } from '../source.js';
import { assignIds, highestId } from './assign-ids.js';

interface Unnumbered {
  readonly item: number;
  readonly old: number;
  readonly name: string;
}

/**
 * Leaves each post and comment an ID of its own. An item that is in the files twice is kept once, in its latest
 * version. A different one that repeats an ID, or has none, gets a new ID: nothing is lost.
 */
export async function settleItems(run: Run): Promise<void> {
  const { sql } = run.tx;
  await analyzeRoughly(sql, 'staged_posts (id, site), staged_term_links, staged_comments (id, site)');
  // A menu item belongs to one menu, so the same one in another menu is another item.
  await sql`
    create temp table doubtful on commit drop as
    with candidates as (
      select site as item, id, modified, md5(concat_ws('/', id, type, case when guid = '' or id = 0 then concat(guid, slug, date, title) else guid end,
        case when type = 'nav_menu_item' then menus.slugs end)) as name, menus.slugs as menu
      from staged_posts
      left join (
        select link.site, string_agg(t.slug, ' ' order by t.slug) as slugs
        from staged_term_links link join staged_term_taxonomy tt on tt.id = link.term_taxonomy_id and tt.taxonomy = 'nav_menu'
        join staged_term_names t on t.id = tt.term_id group by link.site
      ) menus using (site)
      where id = 0 or id in (select id from staged_posts group by id having count(*) > 1)
    )
    select item, id, name, menu,
      first_value(item) over latest <> item as is_copy,
      first_value(modified) over latest is distinct from modified as is_older,
      id = 0 or first_value(name) over (partition by id order by item) <> name as needs_id
    from candidates window latest as (partition by name order by modified desc nulls last, item)`;
  await sql`analyze doubtful`;
  await dropCopies(run);
  await numberPosts(run);
  await numberComments(run);
}

async function dropCopies({ tx: { sql }, skipped }: Run): Promise<void> {
  const copies = await sql<{ id: number }[]>`select id from doubtful where is_copy order by item`;
  if (copies.length === 0) return;
  for (const { id } of copies) skipped.add('items that repeat an earlier one', `ID ${id}`);
  for (const table of ['posts', 'post_meta', 'comments', 'comment_meta', 'items'])
    await sql`delete from ${sql(`staged_${table}`)} where site in (select item from doubtful where is_copy)`;
  // Some versions of WordPress wrote an item once for each of its terms, so the terms of equal copies add up.
  await sql`delete from staged_term_links where site in (select item from doubtful where is_older or is_copy and needs_id)`;
}

async function numberPosts({ tx: { sql }, repaired }: Run): Promise<void> {
  const posts = await sql<
    Unnumbered[]
  >`select item, id as old, name from doubtful where needs_id and not is_copy order by item`;
  if (posts.length === 0) return;
  const ids = await makeRenumbering(sql, 'post', posts);
  for (const { old, name } of posts)
    repaired.add(
      'items whose ID was missing or already taken, given a new one',
      `${old || 'none'} is now ${ids.get(name)}`,
    );
  await sql`
    update staged_post_meta meta set value = parent.id::text
    from (select link.site, t.slug from staged_term_links link join staged_term_taxonomy tt on tt.id = link.term_taxonomy_id
      join staged_term_names t on t.id = tt.term_id) own, renumbered_posts parent join doubtful using (item)
    where meta.key = '_menu_item_menu_item_parent' and meta.value = parent.old::text and parent.old <> 0
      and own.site = meta.site and own.slug = doubtful.menu`;
  for (const [table, column] of [
    ['posts', 'id'],
    ['post_meta', 'owner_id'],
    ['term_links', 'post_id'],
    ['comments', 'post_id'],
  ] as const)
    await sql`update ${sql(`staged_${table}`)} set ${sql(column)} = new.id from renumbered_posts new where site = new.item`;
}

async function numberComments({ tx: { sql }, repaired }: Run): Promise<void> {
  const comments = await sql<Unnumbered[]>`
    select site as item, id as old, post_id || '/' || id as name
    from (select site, id, post_id, min(site) over (partition by id) as first from staged_comments) placed
    where id < 0 or site <> first order by site, abs(id)`;
  if (comments.length === 0) return;
  await makeRenumbering(sql, 'comment', comments);
  repaired.add('comments whose ID was missing or already taken, given a new one', undefined, comments.length);
  for (const [table, column] of [
    ['comments', 'id'],
    ['comments', 'parent_id'],
    ['comment_meta', 'owner_id'],
  ] as const)
    await sql`
      update ${sql(`staged_${table}`)} staged set ${sql(column)} = new.id from renumbered_comments new
      where staged.site = new.item and staged.${sql(column)} = new.old`;
}

async function makeRenumbering(sql: Sql, kind: string, things: readonly Unnumbered[]): Promise<Map<string, number>> {
  const ids = await assignIds(
    sql,
    kind,
    things.map(({ name }) => name),
    await highestId(sql, `staged_${kind}s`),
  );
  const table = sql(`renumbered_${kind}s`);
  await sql`create temp table ${table} (item int, old bigint, id bigint) on commit drop`;
  await sql`
    insert into ${table} select * from unnest(${things.map(({ item }) => item)}::int[],
      ${things.map(({ old }) => old)}::bigint[], ${things.map(({ name }) => ids.get(name) ?? 0)}::bigint[])`;
  await sql`analyze ${table}`;
  return ids;
}
