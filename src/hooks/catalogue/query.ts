import type { Post } from '../../db/rows.js';
import type { QueryFlag } from '../../query/parse/flags.js';
import type { Condition, SortKey } from '../../query/tree.js';

/** A query for posts, as its hooks see it. */
export interface HookedQuery {
  /** WP_Query's arguments. */
  readonly args: Record<string, unknown>;
  readonly flags: ReadonlySet<QueryFlag>;
}

// Visibility is applied after every one of these, so none can show a viewer what they may not read.

export interface QueryActions {
  /** A query's arguments have been read, and its flags set. Changes to `query.args` count. */
  parse_query: [query: HookedQuery];
  /** A query is about to be compiled. Changes to `query.args` count. */
  pre_get_posts: [query: HookedQuery];
  /** A query's arguments name something that cannot exist, such as a thirteenth month. */
  set_404: [query: HookedQuery];
}

export interface QueryFilters {
  /** The words that a search ignores. */
  wp_search_stopwords: [stopwords: readonly string[]];
  /** Which posts a query wants. */
  posts_where: [where: Condition, query: HookedQuery];
  /** The order of a query's posts. */
  posts_orderby: [orderBy: readonly SortKey[], query: HookedQuery];
  /** IDs to answer a WP_Query with, in the place of the database's: from a search engine, say. Null lets it run. */
  posts_pre_query: [ids: readonly number[] | null, query: HookedQuery];
  /** A WP_Query's posts, before the sticky ones are put first. */
  posts_results: [posts: readonly Post[], query: HookedQuery];
  /** A WP_Query's posts, as they will be returned. */
  the_posts: [posts: readonly Post[], query: HookedQuery];
  /** How many posts a query matches. */
  found_posts: [found: number, query: HookedQuery];
}
