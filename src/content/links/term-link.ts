import type { Term } from '../../db/rows.js';
import type { Scope } from '../../store/scope.js';
import { termAncestors } from '../read/ancestors.js';
import { andThen, type MaybeAsync } from '../read/maybe-async.js';
import { postStructure, taxonomyBase, withEnding } from './routes.js';

export const FORMAT_PREFIX = 'post-format-';

/** The slugs from the top of the hierarchy down to this row: `news/local`. */
export const slugTrail = (row: { slug: string }, ancestors: readonly { slug: string }[]): string =>
  ancestors.reduce((trail, { slug }) => (slug ? `${slug}/${trail}` : trail), row.slug);

export const termTrail = (scope: Scope, term: Term): MaybeAsync<string> =>
  andThen(termAncestors(scope, term), (ancestors) => slugTrail(term, ancestors));

/** The path of a term's archive, after the site's own address. */
export function termPath(scope: Scope, term: Term): MaybeAsync<string> {
  const { site } = scope;
  const taxonomy = site.taxonomies.get(term.taxonomy);
  if (!taxonomy?.public) return `/?taxonomy=${term.taxonomy}&term=${term.slug}`;

  const slug = term.taxonomy === 'post_format' ? term.slug.replace(FORMAT_PREFIX, '') : term.slug;
  if (!postStructure(site)) {
    if (term.taxonomy === 'category') return `/?cat=${term.id}`;
    return `/?${term.taxonomy === 'post_tag' ? 'tag' : term.taxonomy}=${slug}`;
  }
  return andThen(taxonomy.hierarchicalRewrite ? termTrail(scope, term) : slug, (trail) =>
    withEnding(site, taxonomyBase(site, taxonomy) + trail),
  );
}

/** The full address of a term's archive. */
export const termLink = (scope: Scope, term: Term): MaybeAsync<string> =>
  andThen(termPath(scope, term), (path) => scope.site.home + path);
