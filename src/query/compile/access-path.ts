import { and, join, oneOf, param, raw, sql, type Piece } from '../sql.js';
import { requiredOf, type BesideTerms, type Condition, type MetaClause, type SortKey, type TermIds } from '../tree.js';
import { isIndexedEquality, metaRows } from './meta.js';

/**
 * A quicker way to the same posts, for shapes that the planner misjudges: it knows little of how meta keys and values go
 * together, and a prepared plan knows nothing of how common a term is.
 */
export interface AccessPath {
  /** The nodes that it answers for. */
  readonly covers: readonly Condition[];
  readonly join?: Piece;
  /** The same join, written so that the planner must go down the joined table and look each post up. */
  readonly walk?: Piece;
  readonly where?: Piece;
  /** Indexed columns that are equal to the first sort value and to the post's ID. */
  readonly sortColumns?: readonly [first: Piece, id: Piece];
}

const isTermSet = (node: Condition): node is TermIds => node.kind === 'term-ids' && !node.every && node.ids.length > 0;
const isMeta = (node: Condition): node is MetaClause => node.kind === 'meta';

/** `counted` says that every match must be found, and not only the first few. */
export function chooseAccessPath(where: Condition, orderBy: readonly SortKey[], counted: boolean): AccessPath {
  const required = requiredOf(where);
  const isNarrow = (node: Condition): boolean =>
    node.kind === 'search' ||
    (node.kind === 'number' && node.operator === 'IN' && (node.column === 'id' || node.column === 'parent_id')) ||
    (node.kind === 'text' && (node.column === 'slug' || node.column === 'title'));
  if (required.some(isNarrow)) return { covers: [] };

  const [first, second] = orderBy;
  const sortsByMeta = first?.by === 'meta';
  const terms = required.filter(isTermSet);
  const meta = required.filter(isMeta);
  if ((counted || sortsByMeta) && terms.length + meta.filter(isIndexedEquality).length > 1 && meta.length > 0) {
    return byIntersection(terms, meta);
  }

  const [term] = terms.toSorted((a, b) => a.uses - b.uses);
  const thenById = !second || (second.by === 'column' && second.column === 'id');
  const copy = first && thenById && copyBesideTerms(first);
  if (copy && term?.ids.length === 1) return byTermOrder(term, copy);
  if (sortsByMeta && first.cast.as === 'DOUBLE' && meta.includes(first.clause) && !term)
    return byMetaNumber(first.clause);
  return { covers: [] };
}

/** Lists of IDs that come straight from an index are intersected, and only what is left is put to the other meta tests. */
function byIntersection(terms: readonly TermIds[], meta: readonly MetaClause[]): AccessPath {
  const lists = [
    ...meta
      .filter(isIndexedEquality)
      .map((clause) => sql`select m.owner_id from post_meta m where ${metaRows(clause)}`),
    ...terms.map(
      ({ ids }) => sql`select pt.post_id from post_terms pt where ${oneOf(raw('pt.term_id'), ids, 'bigint')}`,
    ),
  ];
  // OFFSET keeps the planner from starting with one of these.
  const tests = meta
    .filter((clause) => !isIndexedEquality(clause))
    .map(
      (clause) => sql`exists (select from post_meta m where m.owner_id = listed.id and ${metaRows(clause)} offset 0)`,
    );
  const ids = sql`select id from (${join(lists, ' intersect ')} order by 1 offset 0) listed (id) where ${and(...tests)}`;
  return { covers: [...terms, ...meta], where: sql`p.id = any(array(${ids}))` };
}

function copyBesideTerms(key: SortKey): BesideTerms | undefined {
  if (key.by === 'sql') return key.besideTerms;
  return key.by === 'column' && key.column === 'date' ? { table: 'post_terms', column: 'post_date' } : undefined;
}

function byTermOrder(term: TermIds, { table, column }: BesideTerms): AccessPath {
  const isOfTerm = sql`lead.term_id = ${param(term.ids[0] ?? 0, 'bigint')}`;
  return {
    covers: [term],
    join: sql` join ${raw(table)} lead on lead.post_id = p.id and ${isOfTerm}`,
    walk: sql`${raw(table)} lead join lateral (select * from posts where id = lead.post_id offset 0) p on ${isOfTerm}`,
    sortColumns: [raw(`lead.${column}`), raw('lead.post_id')],
  };
}

/** Joins each post to the oldest of its matching rows, which is the one that it sorts by. */
function byMetaNumber(clause: MetaClause): AccessPath {
  const rows = metaRows(clause);
  const older = sql`select from post_meta m where m.owner_id = lead.owner_id and m.id < lead.id and ${rows}`;
  return {
    covers: [clause],
    join: sql` join (select id, owner_id, as_number from post_meta m where ${rows}) lead on lead.owner_id = p.id and not exists (${older})`,
    sortColumns: [raw('lead.as_number'), raw('lead.owner_id')],
  };
}
