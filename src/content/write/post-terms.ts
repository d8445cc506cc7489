import type { Post, Term } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { slugify } from '../../formats/slug.js';
import { addPostTerms, setPostTerms } from '../../store/posts.js';
import { terms } from '../../store/terms.js';
import type { Writer } from '../../store/write.js';
import { oneOf, refusalBecause } from './check-input.js';
import type { TermAssignment, TermReference } from './post-input.js';
import { createTerm } from './save-term.js';
import { lockTaxonomy, storedName, termsWithName, termWithSlug } from './term-names.js';
import { defaultTermId, hasTermRight, taxonomyNamed } from './term-permissions.js';

export const POST_FORMATS = 'standard aside audio chat gallery image link quote status video'.split(' ');

export async function assignTerms(
  tx: Writer,
  post: Post,
  assignments: Readonly<Record<string, TermAssignment>>,
): Promise<void> {
  for (const [name, assignment] of Object.entries(assignments)) {
    const taxonomy = taxonomyNamed(tx.site, name);
    if (!taxonomy.postTypes.includes(post.type)) throw badInput(`A ${post.type} cannot have terms of "${name}".`);
    if (!hasTermRight(tx, taxonomy, 'assign')) {
      throw refusalBecause(tx.viewer, `assign terms of "${name}"`, 'cannot_assign_term');
    }
    const isFormat = name === 'post_format';
    const ids: number[] = [];
    for (const reference of isFormat ? assignment.terms.flatMap(asFormat) : assignment.terms) {
      ids.push((await findOrCreate(tx, name, reference)).id);
    }
    // A post has one format at most.
    const append = (assignment.append ?? false) && !(isFormat && assignment.terms.length > 0);
    await (append ? addPostTerms(tx, post.id, ids) : setPostTerms(tx, post.id, name, isFormat ? ids.slice(-1) : ids));
    await tx.hooks.doAction(tx, 'set_object_terms', post.id, ids, name, append);
  }
  await ensureDefaultCategory(tx, post);
}

/** A post always has a category, and so does a product. */
export async function ensureDefaultCategory(tx: Writer, post: Post): Promise<void> {
  if (post.status === 'auto-draft') return;
  for (const { name, postTypes } of tx.site.taxonomies.values()) {
    const fallbackId = defaultTermId(tx.site, name);
    if (!fallbackId || !postTypes.includes(post.type)) continue;
    const own = await tx.sql`
      select from post_terms join terms on terms.id = term_id where post_id = ${post.id} and taxonomy = ${name} limit 1`;
    if (own.length === 0 && (await terms.load(tx, fallbackId))?.taxonomy === name) {
      await addPostTerms(tx, post.id, [fallbackId]);
    }
  }
}

/** A format's term is named `post-format-…`, and the standard format is the lack of one. */
function asFormat(reference: TermReference): TermReference[] {
  if (reference.id !== undefined) return [reference];
  const given = (reference.slug ?? reference.name ?? '').toLowerCase().replace(/^post-format-/, '');
  return oneOf('post format', given, POST_FORMATS) === 'standard' ? [] : [{ slug: `post-format-${given}` }];
}

async function findOrCreate(tx: Writer, taxonomy: string, reference: TermReference): Promise<Term> {
  const { id, slug, name, description } = reference;
  if (id !== undefined) {
    const term = await terms.load(tx, id);
    if (term?.taxonomy !== taxonomy) throw badInput(`There is no term with the ID ${id} in "${taxonomy}".`);
    return term;
  }
  if (!slug && !name) throw badInput(`Each term of "${taxonomy}" needs an ID, a slug or a name.`);
  const known = await find(tx, taxonomy, reference);
  if (known) return known;
  // Another writer may be adding the same term just now.
  await lockTaxonomy(tx, taxonomy);
  return (await find(tx, taxonomy, reference)) ?? createTerm(tx, taxonomy, { name: name || slug, slug, description });
}

async function find(tx: Writer, taxonomy: string, { slug, name = '' }: TermReference): Promise<Term | undefined> {
  const locale = tx.site.option('WPLANG');
  if (slug) return termWithSlug(tx, taxonomy, slugify(slug, locale));
  const [named] = await termsWithName(tx, taxonomy, storedName(name));
  return named ?? termWithSlug(tx, taxonomy, slugify(name, locale));
}
