import type { Fragment, Sql } from '../../db/connect.js';

/** A condition of a listing, or nothing if its filter was not given. As in WordPress, an empty list is not given. */
type Optional = Fragment | undefined;

type Ids = readonly number[] | number | undefined;

const listOf = <Value>(given: Value | readonly Value[] | undefined): Value[] =>
  (given === undefined ? [] : [given].flat()) as Value[];

export interface Conditions {
  readonly among: (column: Fragment, ids: Ids) => Optional;
  /** Compares as MySQL does, without case or accents. */
  readonly namedAny: (column: Fragment, texts: string | readonly string[] | undefined) => Optional;
  /** Whether any of the columns holds the text. */
  readonly containing: (columns: readonly Fragment[], text: string | undefined) => Optional;
  readonly not: (condition: Optional) => Optional;
}

export function conditionsOf(sql: Sql): Conditions {
  return {
    among: (column, ids) => (listOf(ids).length > 0 ? sql`${column} = any(${listOf(ids)}::bigint[])` : undefined),
    namedAny(column, texts) {
      const given = listOf(texts).filter(Boolean);
      if (given.length === 0) return undefined;
      return sql`fold_key(${column}) = any(array(select fold_key(given) from unnest(${given}::text[]) given))`;
    },
    containing(columns, text) {
      if (!text) return undefined;
      const holds = (column: Fragment): Fragment =>
        sql`strpos(fold_text(${column}) collate "C", fold_text(${text})) > 0`;
      return columns.reduce((any, column) => sql`${any} or ${holds(column)}`, sql`false`);
    },
    not: (condition) => condition && sql`not (${condition})`,
  };
}
