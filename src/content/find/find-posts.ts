import type { Post } from '../../db/rows.js';
import { checkLimit } from '../../query/limits.js';
import type { QueryFlag } from '../../query/parse/flags.js';
import { render, type Statement } from '../../query/sql.js';
import { requireCapability } from '../../site/viewer.js';
import type { Scope } from '../../store/scope.js';
import { fetchResults, resultsStatement, type Needs, type Results } from './fetch-results.js';
import { prepareQuery, type Extras, type QueryArgs } from './prepare-query.js';
import { findQueriedObject, type QueriedObject } from './queried-object.js';

export type { Extras, QueryArgs };

/** Nothing is read until it is asked for, and what is asked for in one tick is read by one statement. */
export interface FoundPosts {
  readonly flags: readonly QueryFlag[];
  ids(): Promise<number[]>;
  posts(): Promise<Post[]>;
  foundPosts(): Promise<number>;
  maxNumPages(): Promise<number>;
  queriedObject(): Promise<QueriedObject | undefined>;
  /** For administrators: the statement for these needs, by default for what has been asked in this tick and before. */
  statement(needs?: Needs): Promise<Statement>;
}

/** Answers a WP_Query for the scope's viewer. `args` is an object, or a query string. */
export async function findPosts(scope: Scope, args: QueryArgs | string, extras: Extras = {}): Promise<FoundPosts> {
  const query = await prepareQuery(scope, args, extras);
  const { flags, paging } = query.plan;
  let current: { needs: Needs; started: boolean; results: Promise<Results> } | undefined;

  function fetch(need?: keyof Needs): Promise<Results> {
    if (!current || (current.started && need && !current.needs[need])) {
      const next = {
        needs: { posts: false, total: false, ...current?.needs },
        started: false,
        results: Promise.resolve().then((): Promise<Results> => {
          next.started = true;
          return fetchResults(scope, query, next.needs);
        }),
      };
      current = next;
    }
    if (need) current.needs = { ...current.needs, [need]: true };
    return current.results;
  }

  async function rows(need?: 'posts'): Promise<Results['rows']> {
    const results = await fetch(need);
    checkLimit(need ? 'nodes' : 'ids', results.rows.length);
    return results.rows;
  }
  const posts = async (): Promise<Post[]> => [...(await rows('posts'))] as Post[];

  return {
    flags: [...flags],
    posts,
    ids: async () => (await rows()).map((row) => row.id),
    foundPosts: async () => (await fetch('total')).total,
    maxNumPages: async () => (paging ? Math.ceil((await fetch('total')).total / paging.size) : 0),
    queriedObject: () => findQueriedObject(scope, query.plan, posts),
    async statement(needs) {
      requireCapability(scope.viewer, 'manage_options', "see a query's SQL");
      await Promise.resolve();
      return render(resultsStatement(scope, query, needs ?? current?.needs ?? { posts: false, total: false }));
    },
  };
}
