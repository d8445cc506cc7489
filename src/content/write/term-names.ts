import { TERM_COLUMNS, type Term } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { plainLine } from '../../formats/filter-html.js';
import { SLUG_LENGTH, truncateSlug } from '../../formats/slug.js';
import { terms } from '../../store/terms.js';
import type { Writer } from '../../store/write.js';
import { limitLength } from './check-input.js';
import { firstFreeSlug } from './free-slug.js';

/** Keeps other writers from adding, renaming or moving terms of a taxonomy until the commit. */
export async function lockTaxonomy({ sql }: Writer, taxonomy: string): Promise<void> {
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:taxonomy'), hashtext(${taxonomy}))`;
}

/** A line of text as WordPress stores names: without tags, and with `&`, `<` and `>` as entities. */
export const storedName = (text: string): string =>
  plainLine(text)
    .replace(/&(?!#?\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;');

export function termName(text: string): string {
  const name = limitLength('name', storedName(text), 200);
  if (name === '') throw badInput('A term needs a name.', { reason: 'empty_term_name' });
  return name;
}

export async function termWithSlug({ sql }: Writer, taxonomy: string, slug: string): Promise<Term | undefined> {
  const [term] = await sql<Term[]>`
    select ${sql(TERM_COLUMNS)} from terms where taxonomy = ${taxonomy} and slug = ${slug} order by id limit 1`;
  return term;
}

export async function termsWithName({ sql }: Writer, taxonomy: string, name: string): Promise<Term[]> {
  return sql<Term[]>`
    select ${sql(TERM_COLUMNS)} from terms where taxonomy = ${taxonomy} and lower(name) = lower(${name}) order by id`;
}

/** A taken slug first gets its parent's as a suffix, and then a number. The taxonomy must be locked. */
export async function uniqueTermSlug(
  tx: Writer,
  term: Pick<Term, 'id' | 'taxonomy' | 'slug' | 'parentId'>,
): Promise<string> {
  async function takenAmong(candidates: string[]): Promise<string[]> {
    const rows = await tx.sql<{ slug: string }[]>`
      select slug from terms where taxonomy = ${term.taxonomy} and slug = any(${candidates}::text[]) and id <> ${term.id}`;
    return rows.map((row) => row.slug);
  }
  if ((await takenAmong([term.slug])).length === 0) return term.slug;
  const parent = term.parentId ? await terms.load(tx, term.parentId) : undefined;
  return firstFreeSlug(parent ? truncateSlug(`${term.slug}-${parent.slug}`, SLUG_LENGTH) : term.slug, takenAmong);
}
