import type { Post } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { compileSource, selectCount, selectSlice } from '../../query/compile/select.js';
import { comesAfter, reversed, type Sort } from '../../query/compile/sort.js';
import { checkPlace, cursorWriter, readCursor, withSeed, type Place } from '../../query/cursor.js';
import { HIDDEN_STATUSES, namedStatuses } from '../../query/parse/types-and-statuses.js';
import type { Plan } from '../../query/plan.js';
import { and, TRUE, type Piece } from '../../query/sql.js';
import { negate, textIn, type Condition } from '../../query/tree.js';
import type { Scope } from '../../store/scope.js';
import { prepareQuery, type Extras, type QueryArgs } from './prepare-query.js';
import { POST_FIELDS, runBatched, runShared } from './run-statement.js';

const DEFAULT_SIZE = 10;

export interface PageRequest {
  readonly first?: number | null | undefined;
  readonly last?: number | null | undefined;
  readonly after?: string | null | undefined;
  readonly before?: string | null | undefined;
  /** How many to skip, from the end that `first` or `last` counts from. */
  readonly offset?: number | null | undefined;
}

export interface PostPage {
  readonly edges: readonly { readonly node: Post; readonly cursor: string }[];
  /** Exact in the direction of travel. Behind it, true if a cursor or an offset was given. */
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  /** The length of the whole list, which is only counted when this is called. */
  total(): Promise<number>;
}

/**
 * A page of a WP_Query's posts, by cursor. The arguments' own paging and sticky posts play no part. Calls in one tick
 * that differ only in their values share a statement.
 */
export async function pagePosts(
  scope: Scope,
  args: QueryArgs,
  page: PageRequest,
  extras: Extras = {},
): Promise<PostPage> {
  const { size, offset, backwards } = readRequest(page, scope.config.maxPageSize);
  const query = await prepareQuery(scope, { ...args, ignore_sticky_posts: true }, extras, withoutTrash);
  const [after, before] = [page.after, page.before].map((text) => (text ? readCursor(text, query.orderBy) : undefined));
  const seed = (after ?? before)?.seed;
  const keys = seed === undefined ? query.orderBy : withSeed(query.orderBy, seed);
  const source = compileSource({ ...query, orderBy: keys }, scope);
  const { sorts } = source;

  const between = and(beyond(sorts, after?.place), beyond(reversed(sorts), before?.place));
  const travelled = backwards ? { ...source, sorts: reversed(sorts) } : source;
  const isFirstPage = !after && !before && offset === 0;
  const rows = await (source.inIndexOrder && isFirstPage ? runShared : runBatched)<Post & { place: string }>(
    scope,
    selectSlice(travelled, { limit: size + 1, offset, between }, { columns: POST_FIELDS, places: true }),
  );
  const cursorOf = cursorWriter(keys);
  const edges = rows.slice(0, size).map((node) => ({ node, cursor: cursorOf(node.place) }));
  const hasMore = rows.length > size;
  return {
    edges: backwards ? edges.reverse() : edges,
    hasNextPage: backwards ? before !== undefined || offset > 0 : hasMore,
    hasPreviousPage: backwards ? hasMore : after !== undefined || offset > 0,
    async total() {
      const [row] = await runBatched<{ total: number }>(
        scope,
        selectCount(compileSource({ ...query, orderBy: [] }, scope, true)),
      );
      return query.filtered
        ? scope.hooks.applyFilters(scope, 'found_posts', row?.total ?? 0, query.hooked)
        : (row?.total ?? 0);
    },
  };
}

function readRequest(
  { first, last, offset }: PageRequest,
  most: number,
): { size: number; offset: number; backwards: boolean } {
  for (const [name, value] of Object.entries({ first, last, offset })) {
    if (!Number.isSafeInteger(value ?? 0) || (value ?? 0) < 0)
      throw badInput(`"${name}" must be a whole number, 0 or more.`);
  }
  if (typeof first === 'number' && typeof last === 'number') throw badInput('Give "first" or "last", not both.');
  return {
    size: Math.min(first ?? last ?? DEFAULT_SIZE, most),
    offset: offset ?? 0,
    backwards: typeof last === 'number',
  };
}

function beyond(sorts: readonly Sort[], place: Place | undefined): Piece {
  if (!place) return TRUE;
  checkPlace(place, sorts);
  return comesAfter(sorts, place);
}

/** A query for one post has no default status, and in a list, the trash must not come in that way. */
const withoutTrash = ({ flags, args }: Plan): Condition[] =>
  flags.has('is_singular') && namedStatuses(args).length === 0 ? [negate(textIn('status', HIDDEN_STATUSES))] : [];
