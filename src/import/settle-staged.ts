import { analyzeRoughly } from './analyze-roughly.js';
import type { Run } from './source.js';
import { STAGED, STAGED_NAMES } from './staged-tables.js';

/** Makes the staged rows fit our tables: one row for each key, a date for each post, and terms in one table. */
export async function settleStaged(run: Run): Promise<void> {
  const { sql } = run.tx;
  await analyzeRoughly(sql, STAGED_NAMES.map((name) => `staged_${name} (${STAGED[name].key}, rank)`).join(', '));
  await numberNewRows(run);
  await dropRepeats(run);

  const caches = await sql`delete from staged_options where name ~ '^_(site_)?transient_'`;
  run.skipped.add('transients, which are only caches', undefined, caches.count);

  const undated = await sql`
    update staged_posts set
      date = coalesce(date, date_gmt, modified, modified_gmt, 'epoch'),
      modified = coalesce(modified, modified_gmt, date, date_gmt, 'epoch')
    where date is null or modified is null`;
  const undatedComments = await sql`
    update staged_comments c set date = coalesce(date_gmt, 'epoch') where date is null`;
  run.repaired.add(
    'posts and comments without a date, given their nearest other one',
    undefined,
    undated.count + undatedComments.count,
  );
  await joinTerms(run);
}

/** MySQL numbers a row that comes without an ID. Meta is numbered as it is merged. */
async function numberNewRows({ tx: { sql } }: Run): Promise<void> {
  for (const name of ['posts', 'comments', 'users', 'term_names', 'term_taxonomy', 'product_attributes']) {
    const table = sql(`staged_${name}`);
    await sql`
      update ${table} staged set id = fresh.id
      from (
        select rank, (select coalesce(max(id), 0) from ${table}) + row_number() over (order by abs(rank)) as id
        from ${table} where id is null
      ) fresh
      where staged.rank = fresh.rank`;
  }
}

async function dropRepeats({ tx: { sql }, skipped }: Run): Promise<void> {
  for (const name of STAGED_NAMES) {
    const { key, source } = STAGED[name];
    const repeats = await sql.unsafe(`
      delete from staged_${name} where rank in (
        select rank from (
          select rank, row_number() over (partition by ${key} order by rank) as place
          from staged_${name} where (${key}) is not null
        ) ranked where place > 1)`);
    if (name !== 'term_links') skipped.add('rows that repeat the ID of another', source, repeats.count);
  }
}

/**
 * Before version 4.2, WordPress let a category and a tag share one term. As it does on upgrading, the first keeps the
 * ID and each other gets a new one, with a copy of the meta.
 */
async function joinTerms({ tx: { sql }, skipped, repaired }: Run): Promise<void> {
  await sql`
    create temp table staged_terms on commit drop as
    select
      case when place = 1 then term_id
        else (select max(id) from staged_term_names) + row_number() over (partition by place = 1 order by joined.id) end as id,
      joined.id as term_taxonomy_id, term_id as source_id, taxonomy, name, slug, description, parent_id, term_group, count
    from (
      select tt.*, t.name, t.slug, t.term_group, row_number() over (partition by tt.term_id order by tt.id) as place
      from staged_term_taxonomy tt join staged_term_names t on t.id = tt.term_id
    ) joined`;
  await sql`analyze staged_terms`;
  await sql`
    update staged_terms child set parent_id = parent.id from staged_terms parent
    where parent.source_id = child.parent_id and parent.taxonomy = child.taxonomy and parent.id <> parent.source_id`;
  await sql`
    insert into staged_term_meta (rank, owner_id, key, value)
    select m.rank, t.id, m.key, m.value from staged_term_meta m join staged_terms t on t.source_id = m.owner_id and t.id <> t.source_id`;
  for (const { slug } of await sql<{ slug: string }[]>`select slug from staged_terms where id <> source_id`)
    repaired.add('terms that two taxonomies shared, split in two', slug);

  const halves = await sql`
    select from staged_term_taxonomy tt full join staged_term_names t on t.id = tt.term_id where t.id is null or tt.id is null`;
  skipped.add('terms without a name or without a taxonomy', undefined, halves.count);

  // The blogroll's links are not posts, though their categories are kept in the same table.
  const links = await sql`
    create temp table staged_post_terms on commit drop as
    select link.post_id, t.id as term_id, link.term_order
    from staged_term_links link join staged_terms t using (term_taxonomy_id) where t.taxonomy <> 'link_category'`;
  const [all] = await sql<{ count: number }[]>`select count(*) from staged_term_links`;
  skipped.add('links to terms that do not exist, or from the blogroll', undefined, (all?.count ?? 0) - links.count);
}
