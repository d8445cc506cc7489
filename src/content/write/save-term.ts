import { only } from '../../db/connect.js';
import type { Term } from '../../db/rows.js';
import { badInput, notFound } from '../../errors.js';
import { slugify } from '../../formats/slug.js';
import { followRenamedOption } from '../../shop/write/rename-option.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import { refusal } from '../../site/viewer.js';
import { setMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import { terms } from '../../store/terms.js';
import { write, type Writer } from '../../store/write.js';
import { htmlFrom, ifGiven, oneOf, rejectNul } from './check-input.js';
import { rejectCycle } from './check-parent.js';
import { requireImage } from './require-image.js';
import { saveMeta, type MetaChange } from './save-meta.js';
import { lockTaxonomy, termName, termsWithName, termWithSlug, uniqueTermSlug } from './term-names.js';
import { hasTermRight, taxonomyNamed } from './term-permissions.js';

/** Whatever is undefined stays as it is, or gets its default. */
export interface TermInput {
  name?: string;
  slug?: string;
  description?: string;
  /** 0 for none. */
  parentId?: number;
  /** The slug of a term to share a term group with. */
  aliasOf?: string;
  /** The shop's picture for the term. 0 for none. */
  imageId?: number;
  /** What the shop's archive of the term lists. */
  display?: string;
  /** The term's place among its siblings in the shop. */
  menuOrder?: number;
  meta?: readonly MetaChange[];
}

export async function createTerm(scope: Scope, taxonomyName: string, input: TermInput): Promise<Term> {
  const taxonomy = taxonomyNamed(scope.site, taxonomyName);
  // Whoever may tag a post may make up the tag, as in WordPress's editor.
  if (!hasTermRight(scope, taxonomy, taxonomy.hierarchical ? 'edit' : 'assign')) {
    throw refusal(scope.viewer, `create terms in "${taxonomyName}"`);
  }
  rejectNul(input);
  return write(scope, async (tx) => {
    await lockTaxonomy(tx, taxonomyName);
    const name = termName(await tx.hooks.applyFilters(tx, 'pre_insert_term', input.name ?? '', taxonomyName));
    const { parentId = 0 } = input;
    const ownSlug = slugify(input.slug ?? '', tx.site.option('WPLANG'));
    await checkParent(tx, taxonomy, parentId);
    await rejectTwin(tx, { taxonomy: taxonomyName, name, parentId, slug: ownSlug });

    const row = await terms.insert(tx, { taxonomy: taxonomyName, name, parentId, slug: '' });
    const slug = ownSlug || slugify(name, tx.site.option('WPLANG')) || String(row.id);
    const term = await store(tx, { ...row, slug: await uniqueTermSlug(tx, { ...row, slug }) }, input);
    await tx.hooks.doAction(tx, 'created_term', term);
    return term;
  });
}

export async function updateTerm(scope: Scope, taxonomyName: string, id: number, input: TermInput): Promise<Term> {
  const taxonomy = taxonomyNamed(scope.site, taxonomyName);
  rejectNul(input);
  return write(scope, async (tx) => {
    const before = await lockTerm(tx, taxonomy, id, 'edit');
    const { parentId = before.parentId } = input;
    if (parentId !== before.parentId) {
      await checkParent(tx, taxonomy, parentId);
      await rejectCycle(tx, 'terms', id, parentId);
    }
    const wanted = { ...before, parentId, name: ifGiven(input.name, termName) ?? before.name };
    const term = await store(tx, { ...wanted, slug: await changedSlug(tx, wanted, input.slug) }, input);
    await followRenamedOption(tx, before, term);
    await tx.hooks.doAction(tx, 'edited_term', term);
    return term;
  });
}

/** The term, for a viewer who has this right over it. */
export async function lockTerm(tx: Writer, taxonomy: Taxonomy, id: number, right: 'edit' | 'delete'): Promise<Term> {
  if (!hasTermRight(tx, taxonomy, right)) throw refusal(tx.viewer, `${right} terms in "${taxonomy.name}"`);
  await lockTaxonomy(tx, taxonomy.name);
  const [term] = await terms.lock(tx, [id]);
  if (term?.taxonomy !== taxonomy.name) throw notFound(`There is no term with the ID ${id} in "${taxonomy.name}".`);
  return term;
}

async function checkParent(tx: Writer, taxonomy: Taxonomy, parentId: number): Promise<void> {
  if (parentId === 0) return;
  if (!taxonomy.hierarchical) {
    throw badInput(`Terms in "${taxonomy.name}" have no parents.`, { reason: 'taxonomy_not_hierarchical' });
  }
  if ((await terms.load(tx, parentId))?.taxonomy !== taxonomy.name) {
    const message = `There is no term with the ID ${parentId} in "${taxonomy.name}" to be the parent.`;
    throw badInput(message, { reason: 'term_invalid' });
  }
}

/** Siblings may share a name only if the new one brings a free slug of its own. */
async function rejectTwin(tx: Writer, term: Pick<Term, 'taxonomy' | 'name' | 'parentId' | 'slug'>): Promise<void> {
  const twin = (await termsWithName(tx, term.taxonomy, term.name)).find(({ parentId }) => parentId === term.parentId);
  if (!twin || (term.slug !== '' && !(await termWithSlug(tx, term.taxonomy, term.slug)))) return;
  const message = `The term "${twin.name}" already exists there, with the ID ${twin.id}. Use it, or give a new slug.`;
  throw badInput(message, { reason: 'term_exists', termId: twin.id });
}

async function changedSlug(tx: Writer, term: Term, given: string | undefined): Promise<string> {
  if (given === undefined || given === term.slug) return term.slug;
  const locale = tx.site.option('WPLANG');
  const slug = slugify(given, locale);
  if (slug === '') return uniqueTermSlug(tx, { ...term, slug: slugify(term.name, locale) || String(term.id) });
  const holder = await termWithSlug(tx, term.taxonomy, slug);
  if (holder && holder.id !== term.id) {
    throw badInput(`The term "${holder.name}" already has the slug "${slug}".`, { reason: 'duplicate_term_slug' });
  }
  return slug;
}

async function store(tx: Writer, { id, name, slug, parentId, taxonomy }: Term, input: TermInput): Promise<Term> {
  if (input.imageId) await requireImage(tx, input.imageId);
  await saveMeta(tx, 'term', id, input.meta);
  await setMeta(tx, 'term', id, {
    thumbnail_id: ifGiven(input.imageId, (imageId) => (imageId ? String(imageId) : null)),
    order: ifGiven(input.menuOrder, String),
    display_type: ifGiven(input.display, (display) =>
      oneOf('display', display, ['default', 'products', 'subcategories', 'both']).replace('default', ''),
    ),
  });
  return terms.update(tx, id, {
    ...{ name, slug, parentId },
    description: ifGiven(input.description, (html) => htmlFrom(tx.viewer, html, 'comment')),
    termGroup: input.aliasOf ? await groupOf(tx, taxonomy, input.aliasOf) : undefined,
  });
}

async function groupOf(tx: Writer, taxonomy: string, slug: string): Promise<number> {
  const alias = await termWithSlug(tx, taxonomy, slugify(slug, tx.site.option('WPLANG')));
  if (!alias) throw badInput(`There is no term with the slug "${slug}" in "${taxonomy}" to be an alias of.`);
  if (alias.termGroup !== 0) return alias.termGroup;
  const { termGroup } = only(
    await tx.sql<{ termGroup: number }[]>`select max(term_group) + 1 as term_group from terms`,
  );
  await terms.update(tx, alias.id, { termGroup });
  return termGroup;
}
