import { slugify } from '../../formats/slug.js';
import type { WxrRecord } from '../../formats/wxr/vocabulary.js';
import type { Run } from '../source.js';
import { replaceHandles, type Directory, type Entry } from './directory.js';
import { idOf, metaOf, word } from './fields.js';

/** The format has three ways to declare a term. These are the fields of the older two, by those of the third. */
const OLDER_FORMS: Readonly<Record<string, { taxonomy: string; fields: Record<string, string> }>> = {
  'wp:category': {
    taxonomy: 'category',
    fields: {
      slug: 'category_nicename',
      name: 'cat_name',
      description: 'category_description',
      parent: 'category_parent',
    },
  },
  'wp:tag': { taxonomy: 'post_tag', fields: { slug: 'tag_slug', name: 'tag_name', description: 'tag_description' } },
};

const keyOf = (taxonomy: string, slug: string): string => `${taxonomy}/${slug.toLowerCase()}`;
const slugOf = (term: WxrRecord): string => word(term, 'wp:term_slug') || slugify(word(term, 'wp:term_name'));
const taxonomyOf = (term: WxrRecord): string => word(term, 'wp:term_taxonomy');

export function declareTerm({ skipped }: Run, terms: Directory, record: WxrRecord): void {
  const form = OLDER_FORMS[record.name];
  if (form) record.fields['wp:term_taxonomy'] = form.taxonomy;
  for (const [name, older] of Object.entries(form?.fields ?? {}))
    record.fields[`wp:term_${name}`] = record.fields[`wp:${older}`];
  if (!taxonomyOf(record) || !slugOf(record))
    skipped.add('terms without a name or without a taxonomy', `line ${record.line}`);
  else terms.declare(keyOf(taxonomyOf(record), slugOf(record)), idOf(record, 'wp:term_id'), record);
}

/** The handles of an item's terms. Version 1.0 names each one twice, once without its slug. */
export function mentionTerms(terms: Directory, item: WxrRecord): number[] {
  const mentions = item.children.filter(({ name }) => name === 'category');
  const taxonomy = (mention: WxrRecord): string => (word(mention, 'domain') || 'category').replace(/^tag$/, 'post_tag');
  const isEcho = (mention: WxrRecord): boolean =>
    !word(mention, 'nicename') &&
    mentions.some((other) => word(other, 'nicename') && other.fields.name === mention.fields.name);

  return mentions.flatMap((mention) => {
    const slug = word(mention, 'nicename') || slugify(word(mention, 'name'));
    if (!slug || isEcho(mention)) return [];
    const fields = { 'wp:term_taxonomy': taxonomy(mention), 'wp:term_slug': slug, 'wp:term_name': mention.fields.name };
    return [
      terms.mention(keyOf(taxonomy(mention), slug), { name: mention.name, line: mention.line, fields, children: [] }),
    ];
  });
}

export async function stageTerms(run: Run, terms: Directory): Promise<void> {
  const { tx, staging, repaired } = run;
  const { sql } = tx;
  const parents = findParents(terms);
  const local = await sql<{ taxonomy: string; slug: string; id: number }[]>`select taxonomy, slug, id from terms`;
  await terms.number(sql, new Map(local.map(({ taxonomy, slug, id }) => [keyOf(taxonomy, slug), id])));

  // Only our own files tell the number of a term within its taxonomy. Otherwise the term's ID serves.
  const entries = [...terms.entries.values()];
  const pairIds = entries.map(({ record }) => idOf(record, 'pressgate:term_taxonomy_id'));
  const hasPairIds = !pairIds.includes(0) && new Set(pairIds).size === pairIds.length;
  const paired = entries.map((entry, index) => ({ ...entry, id: (hasPairIds && pairIds[index]) || entry.id }));
  await replaceHandles(
    sql,
    { ...terms, entries: new Map(paired.map((entry) => [entry.key, entry])) },
    'staged_term_links',
    'term_taxonomy_id',
  );
  await followInMenus(
    run,
    entries.filter(({ statedId, id }) => statedId !== 0 && statedId !== id),
  );

  for (const [index, { key, id, record, declared, statedId }] of entries.entries()) {
    const { fields } = record;
    const slug = slugOf(record);
    staging.addRecord('term_names', {
      id,
      slug,
      name: fields['wp:term_name'] || slug,
      term_group: fields['pressgate:term_group'],
    });
    staging.addRecord('term_taxonomy', {
      id: paired[index]?.id,
      term_id: id,
      taxonomy: taxonomyOf(record),
      description: fields['wp:term_description'],
      parent_id: parents.get(key)?.id,
    });
    for (const pair of metaOf(record, 'wp:termmeta')) staging.addRecord('term_meta', { owner_id: id, ...pair });
    if (statedId !== 0 && statedId !== id) repaired.add('terms that repeat the ID of another, given a new one', key);
    if (!declared) repaired.add('terms that the file uses but does not declare', key);
    if (!declared) staging.addOutline('term', id);
    await staging.drain();
  }
  await staging.flush();
}

/** A parent is named by its slug, or in the oldest files by its name. One that is never declared is made. */
function findParents(terms: Directory): Map<string, Entry> {
  const entries = [...terms.entries.values()];
  const byName = new Map(
    entries.map((entry) => [keyOf(taxonomyOf(entry.record), word(entry.record, 'wp:term_name')), entry]),
  );
  const parents = new Map<string, Entry>();
  for (const { key, record } of entries) {
    const named = word(record, 'wp:term_parent');
    const parentKey = keyOf(taxonomyOf(record), named);
    if (!named || (named === '0' && !terms.entries.has(parentKey))) continue;
    if (!terms.entries.has(parentKey) && !byName.has(parentKey))
      terms.mention(parentKey, {
        ...record,
        children: [],
        fields: { 'wp:term_taxonomy': taxonomyOf(record), 'wp:term_slug': named },
      });
    const parent = terms.entries.get(parentKey) ?? byName.get(parentKey);
    let ancestor = parent;
    while (ancestor && ancestor.key !== key) ancestor = parents.get(ancestor.key);
    if (parent && !ancestor) parents.set(key, parent);
  }
  return parents;
}

/** A menu item points to a term by its ID and taxonomy. */
async function followInMenus({ tx: { sql } }: Run, moved: readonly Entry[]): Promise<void> {
  if (moved.length === 0) return;
  await sql`
    update staged_post_meta target set value = moved.id
    from staged_post_meta object,
      unnest(${moved.map(({ record }) => taxonomyOf(record))}::text[], ${moved.map(({ statedId }) => String(statedId))}::text[],
        ${moved.map(({ id }) => String(id))}::text[]) as moved (taxonomy, stated, id)
    where target.key = '_menu_item_object_id' and target.value = moved.stated
      and object.site = target.site and object.key = '_menu_item_object' and object.value = moved.taxonomy`;
}
