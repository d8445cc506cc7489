import type { Timestamp } from '../db/rows.js';
import type { Piece } from './sql.js';

export type Comparison = '=' | '!=' | '>' | '>=' | '<' | '<=';
export type SetComparison = 'IN' | 'NOT IN' | 'BETWEEN' | 'NOT BETWEEN';
export type TextComparison = 'LIKE' | 'NOT LIKE' | 'REGEXP' | 'NOT REGEXP';
export type Operator = Comparison | SetComparison | TextComparison;

export type NumberColumn = 'id' | 'author_id' | 'parent_id' | 'menu_order' | 'comment_count';
export type TextColumn = 'type' | 'status' | 'slug' | 'title' | 'password' | 'comment_status' | 'ping_status';
export type DateColumn = 'date' | 'date_gmt' | 'modified' | 'modified_gmt';
export type SearchColumn = 'title' | 'excerpt' | 'content';

/** `time` is HHMMSS as a number, `hour_minute` HHMM, and `minute_second` MMSS. */
export type DatePart =
  | 'year'
  | 'month'
  | 'day'
  | 'week'
  | 'dayofyear'
  | 'dayofweek'
  | 'dayofweek_iso'
  | 'hour'
  | 'minute'
  | 'second'
  | 'time'
  | 'hour_minute'
  | 'minute_second';

export type Cast =
  | { readonly as: 'CHAR' | 'BINARY' | 'SIGNED' | 'UNSIGNED' | 'DOUBLE' | 'DATE' | 'DATETIME' | 'TIME' }
  | { readonly as: 'DECIMAL'; readonly digits: number; readonly scale: number };

export interface Test<Value, Op = Operator> {
  readonly operator: Op;
  readonly values: readonly Value[];
}

/** Terms by name, before they are looked up. */
export interface TermsClause {
  readonly kind: 'terms';
  readonly taxonomy: string;
  readonly field: 'term_id' | 'term_taxonomy_id' | 'slug' | 'name';
  readonly terms: readonly string[];
  readonly operator: 'IN' | 'NOT IN' | 'AND' | 'EXISTS' | 'NOT EXISTS';
  readonly includeChildren: boolean;
}

/** Terms that have been looked up. `uses` is roughly how many posts have them. */
export interface TermIds {
  readonly kind: 'term-ids';
  readonly ids: readonly number[];
  readonly uses: number;
  /** A post must have all of them, and not just one. */
  readonly every?: boolean;
}

export type KeyTest = Test<string, 'IN' | 'LIKE' | 'REGEXP'> & { readonly binary?: boolean };
export type ValueTest = Test<string> & { readonly cast: Cast };

/** True of a post that has a meta row which passes every test. */
export interface MetaClause {
  readonly kind: 'meta';
  readonly key?: KeyTest | undefined;
  readonly tests: readonly ValueTest[];
}

export interface Search {
  readonly kind: 'search';
  readonly terms: readonly { readonly text: string; readonly excluded: boolean }[];
  readonly columns: readonly SearchColumn[];
  /** A term must be the whole of a column. */
  readonly exact: boolean;
}

/** Which posts a query wants. */
export type Condition =
  | { readonly kind: 'all' | 'any'; readonly of: readonly Condition[] }
  | { readonly kind: 'not'; readonly of: Condition }
  | ({ readonly kind: 'number'; readonly column: NumberColumn } & Test<number, Comparison | 'IN'>)
  | { readonly kind: 'text'; readonly column: TextColumn; readonly values: readonly string[] }
  | { readonly kind: 'mime'; readonly patterns: readonly string[] }
  | { readonly kind: 'author'; readonly slug: string }
  | { readonly kind: 'parent'; readonly where: Condition }
  | { readonly kind: 'date'; readonly column: DateColumn; readonly operator: Comparison; readonly value: Timestamp }
  | ({ readonly kind: 'date-part'; readonly column: DateColumn; readonly part: DatePart } & Test<
      number,
      Comparison | SetComparison
    >)
  | TermsClause
  | TermIds
  | { readonly kind: 'taxonomy'; readonly name: string }
  | MetaClause
  | Search
  /** What the viewer may read or edit. `types` are those that the rest of the tree confines the query to. */
  | { readonly kind: 'readable' | 'editable'; readonly types?: readonly string[] | undefined }
  /** Our own SQL about the post `p`, from a caller in the domain. */
  | { readonly kind: 'sql'; readonly sql: Piece };

export interface BesideTerms {
  readonly table: string;
  readonly column: string;
}

export type SortValue =
  | { readonly by: 'column'; readonly column: NumberColumn | DateColumn | 'type' | 'slug' | 'title' }
  | { readonly by: 'meta'; readonly clause: MetaClause; readonly cast: Cast }
  | { readonly by: 'position'; readonly column: 'id' | 'parent_id'; readonly values: readonly number[] }
  | { readonly by: 'slug-position'; readonly values: readonly string[] }
  /** A seed is `chosen` when the query gave none. */
  | { readonly by: 'random'; readonly seed: number; readonly chosen?: boolean }
  /** A rank from 1, the best. With no phrase, only the words in the title count. */
  | { readonly by: 'relevance'; readonly phrase: string | undefined; readonly words: readonly string[] }
  /** Our own SQL about the post `p`. It is taken to be nullable unless it says otherwise. */
  | {
      readonly by: 'sql';
      readonly sql: Piece;
      readonly type: 'numeric' | 'bigint' | 'text' | 'timestamp';
      readonly notNull?: boolean;
      /**
       * A table with the columns `term_id` and `post_id` that has this value too, and an index that gives it in order.
       * It must have rows for just the posts that the query's join has, since it may stand in for that join.
       */
      readonly besideTerms?: BesideTerms;
    };

/** As in MySQL, a missing value sorts before any other. */
export type SortKey = SortValue & { readonly descending: boolean };

export const all = (...of: Condition[]): Condition => ({ kind: 'all', of });
export const any = (...of: Condition[]): Condition => ({ kind: 'any', of });
export const negate = (of: Condition): Condition => ({ kind: 'not', of });
export const EVERYTHING = all();
export const NOTHING = any();

export const numberIn = (column: NumberColumn, values: readonly number[]): Condition => ({
  kind: 'number',
  column,
  operator: 'IN',
  values,
});
export const textIn = (column: TextColumn, values: readonly string[]): Condition => ({ kind: 'text', column, values });

/** Members that say nothing are left out, and a group of those says nothing. Under OR, that differs from true. */
export function group(kind: 'all' | 'any', members: readonly (Condition | undefined)[]): Condition | undefined {
  const of = members.filter((member) => member !== undefined);
  return of.length > 1 ? { kind, of } : of[0];
}

/** The nodes that must each hold for the whole to hold. */
export function requiredOf(condition: Condition, found: Condition[] = []): Condition[] {
  if (condition.kind !== 'all') found.push(condition);
  else for (const member of condition.of) requiredOf(member, found);
  return found;
}

/** Every node that is not a group. */
export function leavesOf(condition: Condition, found: Condition[] = []): Condition[] {
  if (condition.kind === 'not') leavesOf(condition.of, found);
  else if ('of' in condition) for (const member of condition.of) leavesOf(member, found);
  else found.push(condition);
  return found;
}
