import { slugForQuery } from '../../formats/slug.js';
import type { Site } from '../../site/site.js';
import { group, type Condition } from '../tree.js';
import {
  among,
  isArray,
  isFilled,
  lastSegment,
  toAbsInt,
  toIds,
  toList,
  toSignedIds,
  toText,
  unique,
  type Args,
} from './php-values.js';
import { checkNames, isQueryVariable } from './read-args.js';

const CLAUSE_KEYS = ['taxonomy', 'field', 'terms', 'operator', 'include_children'];
const OPERATORS = ['IN', 'NOT IN', 'AND', 'EXISTS', 'NOT EXISTS'] as const;

export interface TaxQuery {
  readonly where: Condition | undefined;
  /** The taxonomies that the query is an archive of: those of the clauses outside any nested group. */
  readonly archives: readonly string[];
  /** The same at any depth. They decide the default post types. */
  readonly searched: readonly string[];
}

export const relationOf = (relation: unknown): 'all' | 'any' =>
  toText(relation).toUpperCase() === 'OR' ? 'any' : 'all';

/** The shorthand arguments join `tax_query` as its siblings, so its `relation` of OR applies to them too. */
export function parseTaxQuery(args: Args, site: Site): TaxQuery {
  const given = isArray(args.tax_query) ? args.tax_query : {};
  const members = [...Object.values(given), ...byVariable(args, site), ...byCategory(args), ...byTag(args)].filter(
    isArray,
  );
  return {
    where: group(relationOf(given.relation), members.map(parseMember)),
    archives: members.filter(isClause).flatMap(searchedIn),
    searched: members.flatMap(searchedIn),
  };
}

const isClause = (member: Args): boolean => !isFilled(member) || CLAUSE_KEYS.some((key) => key in member);

/** An exclusion does not count, but here WordPress knows one only in capitals. */
function searchedIn(member: Args): string[] {
  if (!isClause(member)) return Object.values(member).filter(isArray).flatMap(searchedIn);
  return member.operator === 'NOT IN' ? [] : [toText(member.taxonomy)];
}

function parseMember(member: Args): Condition | undefined {
  if (!isClause(member))
    return group(relationOf(member.relation), Object.values(member).filter(isArray).map(parseMember));
  checkNames(Object.keys(member), [...CLAUSE_KEYS, 'relation'], 'a tax_query clause');
  const operator = among(OPERATORS, toText(member.operator ?? 'IN').toUpperCase());
  const field = among(['slug', 'name', 'term_taxonomy_id'], member.field) ?? 'term_id';
  const terms = field === 'slug' || field === 'name' ? toList(member.terms) : toIds(member.terms);
  return (
    operator && {
      kind: 'terms',
      taxonomy: toText(member.taxonomy),
      field,
      terms: unique(terms.map(toText)),
      operator,
      includeChildren: isFilled(member.include_children ?? true),
    }
  );
}

function byVariable(args: Args, site: Site): Args[] {
  const clauses: Args[] = [];
  if (isFilled(args.taxonomy) && isFilled(args.term)) {
    clauses.push({ taxonomy: args.taxonomy, field: 'slug', terms: [args.term] });
  }
  for (const { name: taxonomy, hierarchical } of site.taxonomies.values()) {
    const value = taxonomy === 'category' ? args.category_name : isQueryVariable(taxonomy) && args[taxonomy];
    if (!isFilled(value)) continue;
    const joined = toList(value).map(toText).join(',');
    const slugs = hierarchical ? lastSegment(joined) : joined;
    const lists = slugs.includes('+') ? slugs.split(/\++/).map((slug) => [slug]) : [slugs.split(/,+/)];
    for (const terms of lists) clauses.push({ taxonomy, field: 'slug', terms });
  }
  return clauses;
}

function listed(taxonomy: string, operator: string, terms: readonly unknown[], traits: Args = {}): Args[] {
  return terms.length > 0 ? [{ taxonomy, operator, terms, ...traits }] : [];
}

const listOf = (value: unknown): unknown[] => (isFilled(value) ? toList(value) : []);

function byCategory(args: Args): Args[] {
  const signed = toSignedIds(args.cat);
  const every = listOf(args.category__and);
  const alone = { include_children: false };
  return [
    ...listed(
      'category',
      'IN',
      signed.filter((id) => id > 0),
    ),
    ...listed(
      'category',
      'NOT IN',
      signed.filter((id) => id < 0),
    ),
    ...listed('category', 'IN', [...listOf(args.category__in), ...(every.length === 1 ? every : [])], alone),
    ...listed('category', 'NOT IN', listOf(args.category__not_in), alone),
    ...listed('category', 'AND', every.length === 1 ? [] : every, alone),
  ];
}

function byTag(args: Args): Args[] {
  const tag = toList(args.tag).map(toText).join(',');
  const slugs = (value: unknown): string[] => listOf(value).map((slug) => slugForQuery(toText(slug)));
  const [some, every] = [slugs(args.tag_slug__in), slugs(args.tag_slug__and)];
  if (tag.includes(',')) some.push(...tag.split(/[,\s]+/));
  else if (/[+\s]/.test(tag) || (tag !== '' && isFilled(args.cat))) every.push(...tag.split(/[+\s]+/));
  else if (tag !== '') some.push(tag);
  return [
    ...listed('post_tag', 'IN', isFilled(args.tag_id) ? [toAbsInt(args.tag_id)] : []),
    ...listed('post_tag', 'IN', listOf(args.tag__in)),
    ...listed('post_tag', 'NOT IN', listOf(args.tag__not_in)),
    ...listed('post_tag', 'AND', listOf(args.tag__and)),
    ...listed('post_tag', 'IN', some, { field: 'slug' }),
    ...listed('post_tag', 'AND', every, { field: 'slug' }),
  ];
}
