import type { Post } from '../../db/rows.js';
import { compileSource, selectSlice } from '../../query/compile/select.js';
import { checkLimit, QUERY_LIMITS } from '../../query/limits.js';
import { isFilled } from '../../query/parse/php-values.js';
import { HIDDEN_STATUSES, namedStatuses } from '../../query/parse/types-and-statuses.js';
import type { Piece } from '../../query/sql.js';
import type { Scope } from '../../store/scope.js';
import type { PreparedQuery } from './prepare-query.js';
import { POST_FIELDS, run } from './run-statement.js';
import { fetchSticky, isIdsOnly, stickyFirst, stickyIdsFor } from './sticky-posts.js';
import { loadVisiblePosts } from './visible-posts.js';
import { isWithheld } from './withheld-post.js';

/** What is needed of a query besides its IDs. */
export interface Needs {
  readonly posts: boolean;
  readonly total: boolean;
}

export interface Results {
  /** Whole posts if they were needed. */
  readonly rows: readonly Pick<Post, 'id'>[];
  readonly total: number;
}

type Row = Post & { total?: number };

/** A single post's status is looked at after the query, and filters are given whole posts. */
function readsPosts({ hooks }: Scope, { plan, filtered }: PreparedQuery, needs: Needs): boolean {
  const hooked = filtered && (hooks.has('posts_results') || hooks.has('the_posts'));
  return needs.posts || (!isIdsOnly(plan) && (hooked || plan.flags.has('is_singular')));
}

export function resultsStatement(scope: Scope, query: PreparedQuery, needs: Needs): Piece {
  const { paging, args } = query.plan;
  // One more than a reply may hold shows that the limit is passed, without reading the rest.
  const most = QUERY_LIMITS[needs.posts ? 'nodes' : 'ids'].most + 1;
  const slice = {
    limit: Math.min(paging?.size ?? most, most),
    offset: paging?.offset ?? 0,
  };
  const total = needs.total && paging !== undefined && !isFilled(args.no_found_rows);
  return selectSlice(compileSource(query, scope, total || !paging), slice, {
    columns: readsPosts(scope, query, needs) ? POST_FIELDS : undefined,
    total,
  });
}

export async function fetchResults(scope: Scope, query: PreparedQuery, needs: Needs): Promise<Results> {
  const { plan, hooked, filtered } = query;
  const { hooks } = scope;
  const supplied = filtered ? await hooks.applyFilters(scope, 'posts_pre_query', null, hooked) : null;
  const [found, sticky] = await Promise.all([
    supplied
      ? (loadVisiblePosts(scope, supplied) as Promise<Row[]>)
      : run<Row>(scope, resultsStatement(scope, query, needs)),
    fetchSticky<Row>(scope, plan, readsPosts(scope, query, needs) ? POST_FIELDS : undefined),
  ]);
  checkLimit(needs.posts ? 'nodes' : 'ids', found.length);

  // WordPress reads the total off the page, so a page past the end has found nothing.
  let total = found[0]?.total ?? found.length;
  if (needs.total && total === 0 && (await isWithheld(scope, plan))) total = 1;
  if (isFilled(plan.args.no_found_rows)) total = 0;
  else if (needs.total && filtered) total = await hooks.applyFilters(scope, 'found_posts', total, hooked);
  if (isIdsOnly(plan)) return { rows: found, total };

  let rows = await filterPosts(scope, query, 'posts_results', found);
  if (plan.flags.has('is_singular')) {
    const hidden = HIDDEN_STATUSES.filter((status) => !namedStatuses(plan.args).includes(status));
    if (hidden.includes(rows[0]?.status ?? '')) rows = [];
  }
  rows = stickyFirst(rows, sticky, stickyIdsFor(scope, plan));
  return { rows: await filterPosts(scope, query, 'the_posts', rows), total };
}

/** A post that a filter adds is dropped unless the viewer may read it. */
async function filterPosts(
  scope: Scope,
  query: PreparedQuery,
  hook: 'posts_results' | 'the_posts',
  posts: readonly Post[],
): Promise<readonly Post[]> {
  if (!query.filtered || !scope.hooks.has(hook)) return posts;
  const allowed = new Set(posts.map((post) => post.id));
  const result = await scope.hooks.applyFilters(scope, hook, posts, query.hooked);
  const added = result.map((post) => post.id).filter((id) => !allowed.has(id));
  for (const post of await loadVisiblePosts(scope, added)) allowed.add(post.id);
  return result.filter((post) => allowed.has(post.id));
}
