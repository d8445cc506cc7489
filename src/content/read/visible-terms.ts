import { decodeHTML } from 'entities';
import { TERM_COLUMNS, type Term } from '../../db/rows.js';
import { slugForQuery, slugify } from '../../formats/slug.js';
import type { Scope } from '../../store/scope.js';
import { terms } from '../../store/terms.js';
import { FORMAT_PREFIX } from '../links/term-link.js';

/** Whether anyone may list a taxonomy's terms. Menus have rules of their own, and undeclared taxonomies are private. */
export const isReadableTaxonomy = ({ site }: Pick<Scope, 'site'>, name: string): boolean =>
  name !== 'nav_menu' && site.taxonomies.has(name);

/** Batched. */
export async function loadVisibleTerm(scope: Scope, id: number): Promise<Term | undefined> {
  const term = await terms.load(scope, id);
  return term && isReadableTaxonomy(scope, term.taxonomy) ? term : undefined;
}

/** The forms that a name may be stored in: WordPress escapes it on saving. */
export const storedNames = (name: string): string[] => [
  name,
  name
    .replace(/&(?!#?\w+;)/g, '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;'),
];

/** The forms that a slug may be stored in, the likeliest first. */
export const storedSlugs = (slug: string): string[] => [slugForQuery(slug), slugify(slug), slug].filter(Boolean);

/** The term with this slug or name, ignoring case. The caller chooses a taxonomy that the viewer may read. */
export async function findTerm(
  { sql }: Scope,
  taxonomy: string,
  by: 'slug' | 'name',
  text: string,
): Promise<Term | undefined> {
  const forms = by === 'slug' ? storedSlugs(text) : storedNames(text);
  if (taxonomy === 'post_format') forms.push(FORMAT_PREFIX + text);
  const [term] = await sql<Term[]>`
    select ${sql(TERM_COLUMNS)} from unnest(${forms}::text[]) with ordinality as given (form, position)
    join terms on taxonomy = ${taxonomy} and fold_key(${sql(by)}) = fold_key(form)
    order by position, ${sql(by)} <> form, id limit 1`;
  return term;
}

/** A term's name as plain text. A post format is stored under its slug. */
export function termName({ taxonomy, name }: Term): string {
  if (taxonomy !== 'post_format' || !name.startsWith(FORMAT_PREFIX))
    return name.includes('&') ? decodeHTML(name) : name;
  return name.slice(FORMAT_PREFIX.length).replace(/^./, (letter) => letter.toUpperCase());
}
