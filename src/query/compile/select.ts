import { and, join, param, raw, render, sql, TRUE, type Piece } from '../sql.js';
import { all, leavesOf, requiredOf, type Condition, type SortKey } from '../tree.js';
import { chooseAccessPath } from './access-path.js';
import { compileCondition } from './condition.js';
import { countByKind, isByKindAlone, startOfPage, type Start } from './monthly-counts.js';
import { SEARCH_JOIN } from './search.js';
import { compileSorts, orderBy, type Sort } from './sort.js';
import type { Audience } from './visibility.js';

export interface Query {
  readonly where: Condition;
  readonly orderBy: readonly SortKey[];
  /** A join to the post `p` that gives it at most one row. */
  readonly join?: Piece | undefined;
}

/** The posts that a query matches, and their order. */
export interface Source {
  readonly from: Piece;
  readonly where: Piece;
  readonly sorts: readonly Sort[];
  /** Whether finding the matches is most of the work, so that they are best counted while they are being sorted. */
  readonly costly: boolean;
  /** Whether only type and status decide, so that the monthly counts can stand in for the posts. */
  readonly byKind: boolean;
  /** Whether an index gives the posts in order and only their type and status are left to test, so that a page is cheap. */
  readonly inIndexOrder: boolean;
}

/** `counted` says that every match will have to be found, and not only the first few. */
export function compileSource(query: Query, audience: Audience, counted = false): Source {
  const kinds = new Set(leavesOf(query.where).map((leaf) => leaf.kind));
  const readsText = kinds.has('search') || query.orderBy.some((key) => key.by === 'relevance');
  const path = chooseAccessPath(query.where, query.orderBy, counted);
  const rest = all(...requiredOf(query.where).filter((node) => !path.covers.includes(node)));
  const sorts = compileSorts(query.orderBy, audience).map((sort, index, { length }) => {
    const indexed = index === 0 ? path.sortColumns?.[0] : index === length - 1 ? path.sortColumns?.[1] : undefined;
    return indexed ? { ...sort, value: indexed } : sort;
  });
  const where = and(compileCondition(rest, audience), path.where ?? TRUE);
  const testsOnlyKind = !readsText && isByKindAlone(where);
  const byKind = testsOnlyKind && !path.join && !query.join;
  const [first] = query.orderBy;
  const isByDate = sorts.length === 2 && first?.by === 'column' && first.column === 'date';
  const isLedByTerm = testsOnlyKind && path.sortColumns !== undefined && !kinds.has('meta');
  // A table that copies the join's sort value has a row only where the join has, so the join is left out. The planner
  // cannot know that all of that table's posts are of the type asked for, and would read every one of them.
  const walk = isLedByTerm && first?.by === 'sql' ? path.walk : undefined;
  return {
    from: walk ?? sql`posts p${path.join ?? []}${readsText ? SEARCH_JOIN : []}${query.join ? sql` ${query.join}` : []}`,
    where,
    byKind,
    inIndexOrder: isLedByTerm || (byKind && isByDate),
    sorts,
    costly: kinds.has('search') || kinds.has('meta'),
  };
}

export interface Slice {
  readonly limit: number;
  readonly offset?: number;
  /** Narrows the slice, but not the total. */
  readonly between?: Piece;
}

export interface Wanted {
  /** What to read of each post `p`, if more than its ID. */
  readonly columns?: Piece | undefined;
  /** The number of matches, as `total` in each row. */
  readonly total?: boolean;
  /** The values that each row was sorted by, as the JSON `place`. */
  readonly places?: boolean;
}

/** PostgreSQL keeps no plan for a LIMIT that it cannot see, so the size of an ordinary first page is written out. */
const LONGEST_WRITTEN_LIMIT = 101;

/** Stepping over fewer posts than this is quicker than finding the month to start in. */
const LONGEST_STEPPED_OFFSET = 1000;

function limitOf({ limit, offset = 0 }: Slice, start: Start | undefined): Piece {
  if (offset > 0 && !start) return sql`limit ${param(limit, 'bigint')} offset ${param(offset, 'bigint')}`;
  const size = limit <= LONGEST_WRITTEN_LIMIT ? raw(limit.toFixed(0)) : param(limit, 'bigint');
  return start ? sql`limit ${size} offset ${start.offset}` : sql`limit ${size}`;
}

function startOf({ byKind, where, sorts: [first] }: Source, { offset = 0, between = TRUE }: Slice): Start | undefined {
  const isDeep = byKind && between === TRUE && offset > LONGEST_STEPPED_OFFSET;
  return isDeep && first && render(first.value).text === 'p.date'
    ? startOfPage(where, offset, first.descending)
    : undefined;
}

export const selectCount = ({ from, where, byKind }: Source): Piece =>
  byKind ? countByKind(where) : sql`select count(*) as total from ${from} where ${where}`;

/** The page is chosen from IDs and sort values alone, and only its own posts are then read. */
export function selectSlice(source: Source, slice: Slice, wanted: Wanted): Piece {
  const { sorts } = source;
  const key = (_: Sort, index: number): Piece => raw(`k${index}`);
  const inner = [raw('p.id')];
  if (wanted.total)
    inner.push(
      source.costly && !slice.between ? raw('count(*) over () as total') : sql`(${selectCount(source)}) as total`,
    );
  if (wanted.columns) inner.push(...sorts.map((sort, index) => sql`${sort.value} as ${key(sort, index)}`));
  const start = startOf(source, slice);
  const where = and(source.where, slice.between ?? TRUE, start?.where ?? TRUE);
  const order = orderBy(sorts, wanted.columns ? key : undefined);
  const page = sql`${start?.prelude ?? []}select ${join(inner, ', ')} from ${source.from} where ${where} order by ${order} ${limitOf(slice, start)}`;
  if (!wanted.columns) return page;

  const outer = [wanted.columns];
  if (wanted.total) outer.push(raw('page.total'));
  if (wanted.places) {
    const values = sorts.map((sort, index) => sql`${key(sort, index)}::text`);
    outer.push(sql`json_build_array(${join(values, ', ')})::text as place`);
  }
  return sql`select ${join(outer, ', ')} from (${page}) page join posts p on p.id = page.id order by ${orderBy(sorts, key)}`;
}
