import { randomInt } from 'node:crypto';
import { slugForQuery } from '../../formats/slug.js';
import { checkLimit } from '../limits.js';
import type { SortKey, SortValue } from '../tree.js';
import type { SortableClause } from './meta-query.js';
import { among, isArray, isFilled, toIds, toInt, toList, toText, type Args } from './php-values.js';

type Column = Extract<SortValue, { by: 'column' }>['column'];

const SHORT_NAMES = new Map<string, Column>([
  ['name', 'slug'],
  ['author', 'author_id'],
  ['date', 'date'],
  ['title', 'title'],
  ['modified', 'modified'],
  ['parent', 'parent_id'],
  ['type', 'type'],
]);
const FULL_NAMES = new Map<string, Column>([
  ['ID', 'id'],
  ['menu_order', 'menu_order'],
  ['comment_count', 'comment_count'],
  ...[...SHORT_NAMES].map(([name, column]) => [`post_${name}`, column] as const),
]);
const LISTS = ['post__in', 'post_name__in', 'post_parent__in'] as const;

/** Relevance as one step among others. WordPress has only the whole `orderby=relevance`, and ignores it in a list. */
export const RELEVANCE_STEP = 'search_relevance';

const isDescending = (order: unknown): boolean => toText(order).toUpperCase() !== 'ASC';

/** No keys means that any order will do. `relevance` is given when the search has words to rank by. */
export function parseOrder(args: Args, clauses: readonly SortableClause[], relevance: SortKey | undefined): SortKey[] {
  const { orderby } = args;
  if (orderby === false || orderby === 'none') return [];
  // A list that is the whole order is kept as written, whatever `order` says.
  const descending = !among(LISTS, orderby) && isDescending(args.order);
  const asked = isArray(orderby)
    ? Object.entries(orderby).map(([name, order]) => ({ name, descending: isDescending(order) }))
    : toText(orderby)
        .split(/[ +]|%20/)
        .map((name) => ({ name, descending }));
  checkLimit('sortKeys', asked.length);

  const keys = asked.flatMap((key): SortKey[] => {
    if (key.name === RELEVANCE_STEP) return relevance ? [{ ...relevance, descending: !key.descending }] : [];
    const value = sortValue(key.name, args, clauses);
    return value ? [{ ...value, descending: key.descending }] : [];
  });
  if (keys.length === 0 && !isArray(orderby)) keys.push({ by: 'column', column: 'date', descending });
  const ranks = orderby === 'relevance' || (!isFilled(orderby) && toText(args.feed) === '');
  return relevance && ranks ? [relevance, ...keys] : keys;
}

function sortValue(name: string, args: Args, clauses: readonly SortableClause[]): SortValue | undefined {
  const column = FULL_NAMES.get(name);
  if (column) return { by: 'column', column };
  if (name === 'rand') return { by: 'random', seed: randomInt(2 ** 31), chosen: true };
  const seed = /^RAND\((\d+)\)$/i.exec(name)?.[1];
  if (seed) return { by: 'random', seed: toInt(seed) };

  const [first] = clauses;
  if (first && name === 'meta_value_num') return { by: 'meta', clause: first.clause, cast: { as: 'DOUBLE' } };
  const meta =
    name === 'meta_value' || (name !== '' && name === first?.key)
      ? first
      : clauses.find((clause) => clause.name === name && !/^\d+$/.test(name));
  if (meta) return { by: 'meta', clause: meta.clause, cast: meta.cast };

  const list = among(LISTS, name);
  if (list && isFilled(args[list])) {
    if (list === 'post_name__in')
      return { by: 'slug-position', values: toList(args[list]).map((slug) => slugForQuery(toText(slug))) };
    return { by: 'position', column: list === 'post__in' ? 'id' : 'parent_id', values: toIds(args[list]) };
  }
  const short = SHORT_NAMES.get(name);
  return short && { by: 'column', column: short };
}
