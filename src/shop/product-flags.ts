import { loadPostTerms } from '../content/read/post-terms.js';
import { setPostTerms } from '../store/posts.js';
import type { Scope } from '../store/scope.js';
import { terms } from '../store/terms.js';
import type { Writer } from '../store/write.js';

// WooCommerce keeps "featured", "outofstock", "rated-4" and where a product is listed as terms of one taxonomy.
export const FLAGS = 'product_visibility';

export type CatalogVisibility = 'visible' | 'catalog' | 'search' | 'hidden';

export async function flagsOf(scope: Scope, productId: number): Promise<Set<string>> {
  const all = await loadPostTerms(scope, productId);
  return new Set(all.filter(({ taxonomy }) => taxonomy === FLAGS).map(({ slug }) => slug));
}

export function visibilityIn(flags: ReadonlySet<string>): CatalogVisibility {
  if (flags.has('exclude-from-catalog')) return flags.has('exclude-from-search') ? 'hidden' : 'search';
  return flags.has('exclude-from-search') ? 'catalog' : 'visible';
}

export const visibilityFlags = (visibility: CatalogVisibility): Record<string, boolean> => ({
  'exclude-from-catalog': visibility === 'search' || visibility === 'hidden',
  'exclude-from-search': visibility === 'catalog' || visibility === 'hidden',
});

/** Sets or clears the named flags. It writes nothing if they are so already. */
export async function setFlags(
  tx: Writer,
  productId: number,
  wanted: Record<string, boolean | undefined>,
): Promise<void> {
  const flags = await flagsOf(tx, productId);
  const changed = Object.entries(wanted).filter(([flag, isSet]) => isSet !== undefined && isSet !== flags.has(flag));
  if (changed.length === 0) return;
  for (const [flag, isSet] of changed) {
    if (isSet) flags.add(flag);
    else flags.delete(flag);
  }
  await setOwnTerms(tx, productId, FLAGS, [...flags]);
}

/** Gives a product some of WooCommerce's own terms, and makes those that the site does not have yet. */
export async function setOwnTerms(
  tx: Writer,
  productId: number,
  taxonomy: string,
  slugs: readonly string[],
): Promise<void> {
  const find = async (slug: string): Promise<{ id: number } | undefined> =>
    (
      await tx.sql<{ id: number }[]>`select id from terms where taxonomy = ${taxonomy} and slug = ${slug} order by id`
    )[0];
  const ids: number[] = [];
  for (const slug of slugs) {
    let term = await find(slug);
    if (!term) {
      await tx.sql`select pg_advisory_xact_lock(hashtext('pressgate:shop-terms'))`;
      term = (await find(slug)) ?? (await terms.insert(tx, { taxonomy, name: slug, slug }));
    }
    ids.push(term.id);
  }
  await setPostTerms(tx, productId, taxonomy, ids);
}
