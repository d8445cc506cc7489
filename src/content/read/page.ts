import { badInput } from '../../errors.js';
import type { MaybeAsync } from './maybe-async.js';

/** Which part of a list is wanted. Exactly one of `first` and `last` is given. */
export interface Paging {
  readonly first?: number;
  readonly last?: number;
  readonly after?: string;
  readonly before?: string;
  /** How many to skip, from the end that `first` or `last` counts from. */
  readonly offset?: number;
}

export interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly hasNextPage: boolean;
  readonly hasPreviousPage: boolean;
  cursorAt(index: number): string;
  /** The length of the whole list. It is only counted when asked for. */
  total(): MaybeAsync<number>;
}

export const FOREIGN_CURSOR = 'The cursor does not belong to this list. Use one that a page of the same query gave.';

/** A page of a list that is all in memory. `keyOf` names an item in its cursor. */
export function pageOfList<Node>(
  list: readonly Node[],
  { first, last, after, before, offset = 0 }: Paging,
  keyOf: (node: Node) => string | number,
): Page<Node> {
  const cursorOf = (node: Node): string => Buffer.from(`arrayconnection:${keyOf(node)}`).toString('base64');
  function positionOf(cursor: string): number {
    const position = list.findIndex((node) => cursorOf(node) === cursor);
    if (position < 0 && list.length > 0) throw badInput(FOREIGN_CURSOR);
    return Math.max(position, 0);
  }

  let start = after ? positionOf(after) + 1 : 0;
  let end = before ? positionOf(before) : list.length;
  if (last === undefined) {
    start += offset;
    end = Math.min(end, start + (first ?? list.length));
  } else {
    end = Math.max(end - offset, 0);
    start = Math.max(start, end - last);
  }
  const nodes = list.slice(start, end);
  return {
    nodes,
    hasNextPage: end < list.length,
    hasPreviousPage: start > 0 && list.length > 0,
    cursorAt: (index) => cursorOf(nodes[index] as Node),
    total: () => list.length,
  };
}

export const emptyPage = <Node>(): Page<Node> => pageOfList<Node>([], {}, () => '');
