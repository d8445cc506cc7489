import {
  all,
  group,
  leavesOf,
  negate,
  NOTHING,
  type Condition,
  type TermIds,
  type TermsClause,
} from '../../query/tree.js';
import type { Scope } from '../../store/scope.js';
import { isStoredTaxonomy, lookUpTerms, type FoundTerm, type TermUse } from './look-up-terms.js';

const namesTerms = (node: Condition): boolean => leavesOf(node).some((leaf) => leaf.kind === 'terms');

/** Puts IDs in the place of the terms that a tree names. Undefined means that nothing is left to test. */
export async function resolveTerms(scope: Scope, node: Condition): Promise<Condition | undefined> {
  if (node.kind === 'terms') return resolveClause(scope, node);
  if (!namesTerms(node)) return node;
  if (node.kind === 'not') {
    const inner = await resolveTerms(scope, node.of);
    return inner && negate(inner);
  }
  if (node.kind !== 'all' && node.kind !== 'any') return node;
  return group(node.kind, await Promise.all(node.of.map((member) => resolveTerms(scope, member))));
}

/** Only an administrator can use a taxonomy that is not declared. */
const mayUse = ({ site, viewer }: Scope, taxonomy: string): boolean =>
  site.taxonomies.has(taxonomy) || viewer.can('manage_options');

/** The clause's own terms, without their descendants. */
export async function termsOfClause(scope: Scope, clause: TermsClause): Promise<FoundTerm[]> {
  const anyTaxonomy = clause.field === 'term_taxonomy_id' && !withChildren(scope, clause);
  const found = await lookUpTerms(scope, clause);
  return found.filter(({ taxonomy }) => (anyTaxonomy || taxonomy === clause.taxonomy) && mayUse(scope, taxonomy));
}

const withChildren = ({ site }: Scope, { includeChildren, taxonomy }: TermsClause): boolean =>
  includeChildren && taxonomy !== '' && (site.taxonomies.get(taxonomy)?.hierarchical ?? true);

async function resolveClause(scope: Scope, clause: TermsClause): Promise<Condition | undefined> {
  const { taxonomy, operator } = clause;
  const needsNone = taxonomy === '' && clause.field === 'term_taxonomy_id';
  const known =
    needsNone ||
    scope.site.taxonomies.has(taxonomy) ||
    (mayUse(scope, taxonomy) && (await isStoredTaxonomy(scope, taxonomy)));
  if (!known) return NOTHING;
  if (operator === 'EXISTS') return { kind: 'taxonomy', name: taxonomy };
  if (operator === 'NOT EXISTS') return negate({ kind: 'taxonomy', name: taxonomy });

  const named = await termsOfClause(scope, clause);
  const family: TermUse[] = withChildren(scope, clause) ? named.flatMap((term) => [term, ...term.descendants]) : named;
  const terms = [...new Map(family.map((term) => [term.id, term])).values()];
  if (operator === 'IN') return hasAnyOf(terms);
  if (operator === 'NOT IN') return terms.length > 0 ? negate(hasAnyOf(terms)) : undefined;

  // WordPress wants every descendant too, and finds nothing if a term is missing or is reached twice.
  const asked = clause.terms.filter((term) => term !== '' && term !== '0');
  if (named.length < asked.length || terms.length < family.length) return NOTHING;
  const [rarest] = terms.toSorted((a, b) => a.count - b.count);
  return (
    rarest && (terms.length === 1 ? hasAnyOf(terms) : all(hasAnyOf([rarest]), { ...hasAnyOf(terms), every: true }))
  );
}

const hasAnyOf = (terms: readonly TermUse[]): TermIds => ({
  kind: 'term-ids',
  ids: terms.map((term) => term.id),
  uses: terms.reduce((sum, term) => sum + term.count, 0),
});
