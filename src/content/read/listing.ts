import type { Fragment, Sql } from '../../db/connect.js';
import { defineLoader, manyEach, type Loader } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';
import type { Page, Paging } from './page.js';
import { openCursor, sealCursor } from './sealed-cursor.js';

export interface SortColumn {
  /** Tells this ordering from the others of its list, in cursors. */
  readonly name: string;
  /** Never null. */
  readonly sql: Fragment;
  readonly type: 'text' | 'bigint' | 'timestamp';
  readonly descending: boolean;
}

/** A list of terms, comments or users. Posts have the query compiler. */
export interface Listing {
  /** The table with its alias. */
  readonly from: Fragment;
  readonly columns: readonly string[];
  /** All must hold. They may use `owner.id`: the row that a nested list belongs to. */
  readonly where: readonly (Fragment | false | undefined)[];
  /** The last column is unique. */
  readonly order: readonly SortColumn[];
}

export type Lister<Filter, Row> = (
  scope: Scope,
  filter: Filter,
  paging: Paging,
  ownerId?: number,
) => Promise<Page<Row>>;

export const joined = (sql: Sql, parts: readonly Fragment[], glue: Fragment): Fragment =>
  parts.reduce((all, part) => sql`${all} ${glue} ${part}`);

const allOf = (sql: Sql, conditions: Listing['where']): Fragment =>
  joined(sql, [sql`true`, ...conditions.flatMap((condition) => (condition ? [sql`(${condition})`] : []))], sql`and`);

/** True of the rows on one side of a cursor. The bound on the first column alone is one that an index can use. */
function beyond(sql: Sql, order: Listing['order'], values: readonly string[], side: 'after' | 'before'): Fragment {
  const [column, ...rest] = order as [SortColumn, ...SortColumn[]];
  const value = sql`${values[0] ?? ''}::text::${sql.unsafe(column.type)}`;
  const operator = column.descending === (side === 'after') ? '<' : '>';
  const past = sql`${column.sql} ${sql.unsafe(operator)} ${value}`;
  if (rest.length === 0) return past;
  return sql`${column.sql} ${sql.unsafe(`${operator}=`)} ${value} and (${past} or ${beyond(sql, rest, values.slice(1), side)})`;
}

/** A look-up where the requests that differ only in their owner share one statement, and fail only together. */
function batchedByOwner<Request, Value>(
  fetch: (scope: Scope, request: Request, ownerIds: readonly number[]) => Promise<Value[]>,
): Loader<[Request, number], Value> {
  return defineLoader(async (scope, keys: readonly [Request, number][]) => {
    const groups = new Map<string, { request: Request; ownerIds: number[]; values?: Promise<Value[]> }>();
    const places = keys.map(([request, ownerId]) => {
      const key = JSON.stringify(request);
      const group = groups.get(key) ?? { request, ownerIds: [] };
      groups.set(key, group);
      return { group, index: group.ownerIds.push(ownerId) - 1 };
    });
    const results = await Promise.allSettled(
      places.map(
        async ({ group, index }) => (await (group.values ??= fetch(scope, group.request, group.ownerIds)))[index],
      ),
    );
    // A loader rejects the one key whose value is an error.
    return results.map((result) => (result.status === 'fulfilled' ? result.value : result.reason) as Value);
  });
}

/** Defines the keyset pages of a kind of list. `describe` applies the viewer's rights, and may refuse a filter. */
export function defineListing<Filter, Row extends object>(
  kind: string,
  describe: (scope: Scope, filter: Filter) => Listing,
): Lister<Filter, Row> {
  const loadTotal = batchedByOwner(async (scope, filter: Filter, ownerIds) => {
    const { sql } = scope;
    const { from, where } = describe(scope, filter);
    const rows = await sql<{ total: number }[]>`
      select (select count(*) from ${from} where ${allOf(sql, where)}) as total
      from unnest(${ownerIds}::bigint[]) with ordinality as owner (id, position) order by position`;
    return rows.map((row) => row.total);
  });

  const loadPage = batchedByOwner(async (scope, [filter, paging]: [Filter, Paging], ownerIds): Promise<Page<Row>[]> => {
    const { sql, services } = scope;
    const { from, columns, where, order } = describe(scope, filter);
    const list = [kind, ...order.map(({ name }) => name)].join();
    const fromEnd = paging.last !== undefined;
    const size = paging.last ?? paging.first ?? Number.MAX_SAFE_INTEGER - 1;
    const bounds = (['after', 'before'] as const).map((side) => {
      const cursor = paging[side];
      return cursor !== undefined && beyond(sql, order, openCursor(services, list, cursor), side);
    });
    const sorting = order.map((column) => sql`${column.sql} ${column.descending === fromEnd ? sql`asc` : sql`desc`}`);
    const values = order.map((column) => sql`(${column.sql})::text`);
    const rows = await sql<(Row & { ownerId: number; sortValues: string[] })[]>`
      select owner.id as owner_id, page.* from unnest(${ownerIds}::bigint[]) as owner (id), lateral (
        select ${sql(columns)}, array[${joined(sql, values, sql`,`)}] as sort_values
        from ${from} where ${allOf(sql, [...where, ...bounds])}
        order by ${joined(sql, sorting, sql`,`)} limit ${size + 1} offset ${paging.offset ?? 0}
      ) page`;

    return manyEach(ownerIds, rows, (row) => row.ownerId).map((found, index) => {
      const nodes = fromEnd ? found.slice(0, size).reverse() : found.slice(0, size);
      const [hasMore, hasSkipped] = [found.length > size, Boolean(paging.offset)];
      return {
        nodes,
        hasNextPage: paging.before !== undefined || (fromEnd ? hasSkipped : hasMore),
        hasPreviousPage: paging.after !== undefined || (fromEnd ? hasMore : hasSkipped),
        cursorAt: (position) => sealCursor(services, list, nodes[position]?.sortValues ?? []),
        total: () => loadTotal(scope, [filter, ownerIds[index] ?? 0]),
      };
    });
  });

  return (scope, filter, paging, ownerId = 0) => loadPage(scope, [[filter, paging], ownerId]);
}
