import { and, not, raw, sql, type Piece } from '../sql.js';
import type { Comparison, SetComparison } from '../tree.js';

/** How a test's values reach SQL: one at a time, or as the array that IN takes. */
export interface Operands {
  one(index: number): Piece;
  list(): Piece;
}

export function compare(subject: Piece, operator: Comparison | SetComparison, operands: Operands): Piece {
  switch (operator) {
    case 'IN':
      return sql`${subject} = any(${operands.list()})`;
    case 'BETWEEN':
      return and(sql`${subject} >= ${operands.one(0)}`, sql`${subject} <= ${operands.one(1)}`);
    case 'NOT IN':
      return not(compare(subject, 'IN', operands));
    case 'NOT BETWEEN':
      return not(compare(subject, 'BETWEEN', operands));
    default:
      return sql`${subject} ${raw(operator)} ${operands.one(0)}`;
  }
}
