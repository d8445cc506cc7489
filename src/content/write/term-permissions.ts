import { badInput } from '../../errors.js';
import type { Site } from '../../site/site.js';
import type { Taxonomy } from '../../site/taxonomies.js';
import type { Scope } from '../../store/scope.js';

export type TermRight = 'manage' | 'edit' | 'delete' | 'assign';

/** The capability that gives a right over a taxonomy's terms. */
export function termCapability({ name, builtIn, postTypes }: Taxonomy, right: TermRight): string {
  if (name === 'nav_menu') return 'edit_theme_options';
  if (builtIn && postTypes.includes('product')) return `${right}_product_terms`;
  return right === 'assign' ? 'edit_posts' : 'manage_categories';
}

export const hasTermRight = ({ viewer }: Scope, taxonomy: Taxonomy, right: TermRight): boolean =>
  viewer.can(termCapability(taxonomy, right));

export function taxonomyNamed(site: Site, name: string): Taxonomy {
  const taxonomy = site.taxonomies.get(name);
  if (!taxonomy) throw badInput(`There is no taxonomy "${name}". Declare it under "taxonomies" in the config.`);
  return taxonomy;
}

/** The term that a post falls back on when it has no other in this taxonomy, or 0. */
export function defaultTermId(site: Site, taxonomy: string): number {
  const own = { category: 'default_category', product_cat: 'default_product_cat' }[taxonomy];
  return Number(site.option(own ?? `default_term_${taxonomy}`)) || 0;
}
