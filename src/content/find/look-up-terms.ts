import { LRUCache } from 'lru-cache';
import { slugify } from '../../formats/slug.js';
import type { TermsClause } from '../../query/tree.js';
import { defineLoader, manyEach } from '../../store/loader.js';
import { perApp, type Scope } from '../../store/scope.js';

/** A term, with the number of posts that have it. */
export interface TermUse {
  readonly id: number;
  readonly count: number;
}

export interface FoundTerm extends TermUse {
  readonly taxonomy: string;
  readonly descendants: readonly TermUse[];
}

type Key = readonly [field: TermsClause['field'], value: string];

async function fetchTerms({ sql }: Scope, keys: readonly Key[]): Promise<FoundTerm[][]> {
  const rows = await sql<(FoundTerm & { position: number })[]>`
    select wanted.position, t.id, t.taxonomy, t.count, (
      with recursive below (id, count) as (
        select id, count from terms where parent_id = t.id and taxonomy = t.taxonomy
        union select c.id, c.count from terms c join below on c.parent_id = below.id where c.taxonomy = t.taxonomy
      ) select coalesce(json_agg(below), '[]') from below
    ) as descendants
    from unnest(${keys.map(([field]) => field)}::text[], ${keys.map(([, value]) => value)}::text[])
      with ordinality wanted (field, value, position)
    cross join lateral (
      select * from terms where fold_key(slug) = case when field = 'slug' then fold_key(value) end
      union all select * from terms where fold_key(name) = case when field = 'name' then fold_key(value) end
      union all select * from terms where id = case when field = 'term_id' then value::bigint end
      union all select * from terms where term_taxonomy_id = case when field = 'term_taxonomy_id' then value::bigint end
    ) t`;
  return manyEach(
    keys.map((_, index) => index + 1),
    rows,
    (row) => row.position,
  );
}

// Nearly every list names a term, and terms seldom change, so what was found is kept until anything is written.
const remembered = perApp(
  () =>
    new LRUCache<string, { version: number; terms: FoundTerm[] }>({
      maxSize: 100_000,
      sizeCalculation: ({ terms }, key) =>
        terms.reduce((size, term) => size + 1 + term.descendants.length, Math.ceil(key.length / 8)),
    }),
);

const loadTerms = defineLoader<Key, FoundTerm[]>(async (scope, keys) => {
  const { pool, changes } = scope.services;
  // A transaction or a replica may see other terms than the primary does now.
  const version = scope.sql === pool ? changes.version : undefined;
  if (version === undefined) return fetchTerms(scope, keys);
  const cache = remembered(scope.services);
  const known = keys.map((key) => cache.get(key.join()));
  if (known.every((entry) => entry?.version === version)) return known.map((entry) => entry?.terms ?? []);
  const found = await fetchTerms(scope, keys);
  keys.forEach((key, index) => cache.set(key.join(), { version, terms: found[index] ?? [] }));
  return found;
});

/** WordPress stores a name with its HTML escaped, though an import may not have. */
function spellings(field: TermsClause['field'], term: string): string[] {
  if (field === 'slug') return [slugify(term)];
  if (field !== 'name') return /^\d{1,16}$/.test(term) ? [term] : [];
  const name = term.replace(/\s+/g, ' ').trim();
  return [
    ...new Set([
      name,
      name
        .replace(/&(?!#?\w+;)/g, '&amp;')
        .replaceAll('<', '&lt;')
        .replaceAll('>', '&gt;'),
    ]),
  ];
}

/** The terms that a clause names, each once, whatever their taxonomy. */
export async function lookUpTerms(
  scope: Scope,
  { field, terms }: Pick<TermsClause, 'field' | 'terms'>,
): Promise<FoundTerm[]> {
  const values = terms.flatMap((term) => spellings(field, term));
  const found = await Promise.all(values.map((value) => loadTerms(scope, [field, value])));
  return [...new Map(found.flat().map((term) => [term.id, term])).values()];
}

/** Whether any term is of this taxonomy. */
export const isStoredTaxonomy = defineLoader<string, boolean>(async ({ sql }, names) => {
  const rows = await sql<
    { taxonomy: string }[]
  >`select distinct taxonomy from terms where taxonomy = any(${names}::text[])`;
  return names.map((name) => rows.some((row) => row.taxonomy === name));
});
