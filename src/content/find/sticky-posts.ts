import { compileSource, selectSlice } from '../../query/compile/select.js';

import { isFilled, toAbsInt, toIds } from '../../query/parse/php-values.js';
import type { Plan } from '../../query/plan.js';
import type { Piece } from '../../query/sql.js';
import { all, numberIn, textIn } from '../../query/tree.js';
import type { Scope } from '../../store/scope.js';
import { run } from './run-statement.js';

export const isIdsOnly = ({ args }: Plan): boolean => args.fields === 'ids' || args.fields === 'id=>parent';

/** The sticky posts that belong at the head of this query's results. Only the first page of the home list has any. */
export function stickyIdsFor({ site }: Scope, plan: Plan): readonly number[] {
  const { args, flags, paging } = plan;
  const isFirstPage = !paging || toAbsInt(args.paged) <= 1;
  return flags.has('is_home') && isFirstPage && !isFilled(args.ignore_sticky_posts) && !isIdsOnly(plan)
    ? site.stickyPostIds
    : [];
}

/** The published ones, newest first. They are added whether or not they match the rest of the query. */
export function fetchSticky<Row extends object>(scope: Scope, plan: Plan, columns: Piece | undefined): Promise<Row[]> {
  const { args, types } = plan;
  const excluded = new Set(toIds(args.post__not_in));
  const ids = stickyIdsFor(scope, plan).filter((id) => !excluded.has(id));
  if (ids.length === 0) return Promise.resolve([]);
  const where = all(numberIn('id', ids), textIn('type', types), textIn('status', ['publish']), {
    kind: 'readable',
    types,
  });
  const source = compileSource({ where, orderBy: [{ by: 'column', column: 'date', descending: true }] }, scope);
  return run<Row>(scope, selectSlice(source, { limit: ids.length }, { columns }));
}

/** Sticky posts among the results come first, then the other sticky posts, then the rest. */
export function stickyFirst<Row extends { id: number }>(
  rows: readonly Row[],
  sticky: readonly Row[],
  stickyIds: readonly number[],
): Row[] {
  const [isSticky, found] = [new Set(stickyIds), new Set(rows.map((row) => row.id))];
  return [
    ...rows.filter((row) => isSticky.has(row.id)),
    ...sticky.filter((row) => !found.has(row.id)),
    ...rows.filter((row) => !isSticky.has(row.id)),
  ];
}
