import { and, join, param, raw, sql, TRUE, type Piece } from '../sql.js';
import { leavesOf, type Condition } from '../tree.js';
import { compileCondition } from './condition.js';
import { SEARCH_JOIN } from './search.js';
import { orderBy, type Sort } from './sort.js';
import type { Audience } from './visibility.js';

/** The posts that a query matches, in no order yet. */
export interface Source {
  readonly from: Piece;
  readonly where: Piece;
  /** Whether finding the matches is most of the work, so that they are best counted while they are being sorted. */
  readonly costly: boolean;
}

export function compileSource(
  where: Condition,
  audience: Audience,
  { joins = [], ranked = false }: { joins?: Piece | undefined; ranked?: boolean } = {},
): Source {
  const kinds = new Set(leavesOf(where).map((leaf) => leaf.kind));
  return {
    from: sql`posts p${kinds.has('search') || ranked ? SEARCH_JOIN : []}${joins.length > 0 ? sql` ${joins}` : []}`,
    where: compileCondition(where, audience),
    costly: kinds.has('search') || kinds.has('meta'),
  };
}

export interface Slice {
  readonly sorts: readonly Sort[];
  readonly limit: number;
  readonly offset: number;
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

export const selectCount = ({ from, where }: Source): Piece =>
  sql`select count(*) as total from ${from} where ${where}`;

/** The page is chosen from IDs and sort values alone, and only its own posts are then read. */
export function selectSlice(source: Source, { sorts, limit, offset, between = TRUE }: Slice, wanted: Wanted): Piece {
  const key = (_: unknown, index: number): Piece => raw(`k${index}`);
  const inner = [raw('p.id')];
  if (wanted.total)
    inner.push(
      source.costly && between === TRUE ? raw('count(*) over () as total') : sql`(${selectCount(source)}) as total`,
    );
  if (wanted.columns) inner.push(...sorts.map((sort, index) => sql`${sort.value} as ${key(sort, index)}`));
  const page = sql`select ${join(inner, ', ')} from ${source.from} where ${and(source.where, between)} order by ${orderBy(sorts, wanted.columns ? key : undefined)} limit ${param(limit, 'bigint')}${offset > 0 ? sql` offset ${param(offset, 'bigint')}` : []}`;
  if (!wanted.columns) return page;

  const outer = [wanted.columns];
  if (wanted.total) outer.push(raw('page.total'));
  if (wanted.places)
    outer.push(
      sql`json_build_array(${join(
        sorts.map((sort, index) => sql`${key(sort, index)}::text`),
        ', ',
      )})::text as place`,
    );
  return sql`select ${join(outer, ', ')} from (${page}) page join posts p on p.id = page.id order by ${orderBy(sorts, key)}`;
}
