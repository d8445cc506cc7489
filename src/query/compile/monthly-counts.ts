import { param, raw, sql, visit, type Piece } from '../sql.js';

/** Whether a condition on the post `p` reads only its type and status, and so holds for rows of `post_counts` too. */
export function isByKindAlone(where: Piece): boolean {
  let text = '';
  visit(
    where,
    (part) => (text += part),
    () => (text += '?'),
  );
  return !/\bselect\b|\.(?!(?:type|status)\b)/.test(text);
}

export const countByKind = (where: Piece): Piece =>
  sql`select coalesce(sum(amount), 0)::bigint as total from post_counts p where ${where}`;

/** Where a page of posts in date order begins, so that the months before it need not be stepped through. */
export interface Start {
  /** Goes before the statement. */
  readonly prelude: Piece;
  readonly where: Piece;
  /** How many posts of that month come before the page. */
  readonly offset: Piece;
}

export function startOfPage(where: Piece, offset: number, descending: boolean): Start {
  const skipped = param(offset, 'bigint');
  const direction = raw(descending ? 'desc' : 'asc');
  const months = sql`select month, sum(amount) as amount, sum(sum(amount)) over (order by month ${direction}) as reached from post_counts p where ${where} group by month`;
  return {
    prelude: sql`with start as (select month, (${skipped} - reached + amount)::bigint as skip from (${months}) months where reached > ${skipped} order by month ${direction} limit 1) `,
    where: raw(
      descending ? `p.date < (select month + interval '1 month' from start)` : 'p.date >= (select month from start)',
    ),
    offset: raw('(select skip from start)'),
  };
}
