import { and, FALSE, join, or, param, raw, sql, type Piece } from '../sql.js';
import type { SortKey } from '../tree.js';
import { castValue, metaRows } from './meta.js';
import { relevanceRank } from './search.js';
import { sortable } from './text.js';
import type { Audience } from './visibility.js';

export interface Sort {
  readonly value: Piece;
  readonly type: 'text' | 'bigint' | 'numeric' | 'timestamp';
  readonly nullable: boolean;
  readonly descending: boolean;
}

/** Ends with the ID, so that no two posts tie. It runs the way of the last key, as an index would give it. */
export function compileSorts(keys: readonly SortKey[], audience: Audience): Sort[] {
  const byId = keys.findIndex((key) => key.by === 'column' && key.column === 'id');
  const total: readonly SortKey[] =
    byId >= 0
      ? keys.slice(0, byId + 1)
      : [...keys, { by: 'column', column: 'id', descending: keys.at(-1)?.descending ?? false }];
  return total.map((key) => ({ nullable: false, ...sortValue(key, audience), descending: key.descending }));
}

function sortValue(key: SortKey, audience: Audience): Pick<Sort, 'value' | 'type'> & { nullable?: boolean } {
  switch (key.by) {
    case 'column': {
      const value = raw(`p.${key.column}`);
      if (['type', 'slug', 'title'].includes(key.column)) return { value: sortable(value), type: 'text' };
      return {
        value,
        type: /^(date|modified)/.test(key.column) ? 'timestamp' : 'bigint',
        nullable: key.column.endsWith('_gmt'),
      };
    }
    case 'meta': {
      // Of several rows, the oldest that the clause matches counts.
      const first = (value: Piece): Piece =>
        sql`(select ${value} from post_meta m where m.owner_id = p.id and ${metaRows(key.clause)} order by m.id limit 1)`;
      if (key.cast.as === 'CHAR') return { value: sortable(first(raw('m.value'))), type: 'text', nullable: true };
      if (key.cast.as === 'BINARY')
        return { value: sql`(${first(raw('left(m.value, 1024)'))} collate "C")`, type: 'text', nullable: true };
      return { value: first(castValue(key.cast)), type: 'numeric', nullable: true };
    }
    case 'position':
      return {
        value: sql`coalesce(array_position(${param(key.values, 'bigint[]')}, p.${raw(key.column)}), 0)`,
        type: 'bigint',
      };
    case 'slug-position':
      return { value: sql`coalesce(array_position(${param(key.values, 'text[]')}, lower(p.slug)), 0)`, type: 'bigint' };
    case 'random':
      return { value: sql`hashint8extended(p.id, ${param(key.seed, 'bigint')})`, type: 'bigint' };
    case 'relevance':
      return { value: relevanceRank(key, audience), type: 'bigint' };
    case 'sql':
      return { value: sql`(${key.sql})`, type: key.type, nullable: !key.notNull };
  }
}

export const reversed = (sorts: readonly Sort[]): Sort[] =>
  sorts.map((sort) => ({ ...sort, descending: !sort.descending }));

/** `subject` gives what to order by in the place of each sort's own value. */
export function orderBy(
  sorts: readonly Sort[],
  subject: (sort: Sort, index: number) => Piece = (sort) => sort.value,
): Piece {
  const direction = ({ descending, nullable }: Sort): string =>
    descending ? (nullable ? ' desc nulls last' : ' desc') : nullable ? ' nulls first' : '';
  return join(
    sorts.map((sort, index) => sql`${subject(sort, index)}${raw(direction(sort))}`),
    ', ',
  );
}

/** The posts that come after a place in an order. The place is values, not a row, so it outlives its post. */
export function comesAfter(sorts: readonly Sort[], place: readonly (string | null)[]): Piece {
  const marks = sorts.map((sort, index) => {
    const value = place[index] ?? null;
    return value === null ? undefined : param(value, sort.type);
  });
  const descending = sorts[0]?.descending;
  if (sorts.every((sort) => !sort.nullable && sort.descending === descending)) {
    const row = (pieces: readonly (Piece | undefined)[]): Piece =>
      sql`(${join(
        pieces.map((piece) => piece ?? raw('null')),
        ', ',
      )})`;
    return sql`${row(sorts.map((sort) => sort.value))} ${raw(descending ? '<' : '>')} ${row(marks)}`;
  }
  return sorts.reduceRight((later, sort, index) => {
    const mark = marks[index];
    const level = mark ? sql`${sort.value} = ${mark}` : sql`${sort.value} is null`;
    return or(isBeyond(sort, mark), and(level, later));
  }, FALSE);
}

function isBeyond({ value, descending, nullable }: Sort, mark: Piece | undefined): Piece {
  if (!mark) return descending ? FALSE : sql`${value} is not null`;
  if (!descending) return sql`${value} > ${mark}`;
  return nullable ? sql`coalesce(${value} < ${mark}, true)` : sql`${value} < ${mark}`;
}
