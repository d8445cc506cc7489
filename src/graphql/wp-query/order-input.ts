import type { InputObjectRef } from '@pothos/core';
import { badInput } from '../../errors.js';
import { didYouMean } from '../../formats/suggest.js';
import { RELEVANCE_STEP } from '../../query/parse/order.js';
import { isFilled, type Args } from '../../query/parse/php-values.js';
import type { SchemaKit, Types } from '../builder.js';
import { defineEnum, orderEnum } from '../content/enums.js';
import { checkRange, type Maybe } from './clause-group.js';
import { metaClausesOf, type MetaQuery } from './meta-input.js';

export interface Ordering {
  readonly field: string;
  readonly order?: Maybe<string>;
  readonly metaClause?: Maybe<string>;
  readonly seed?: Maybe<number>;
}

const FIELDS = {
  DATE: ['post_date', 'When it was published.'],
  MODIFIED: ['post_modified', 'When it last changed.'],
  ID: ['ID', 'Its database ID.'],
  TITLE: ['post_title', 'Its title.'],
  NAME: ['post_name', 'Its slug.'],
  TYPE: ['post_type', 'The name of its type.'],
  AUTHOR: ['post_author', "Its author's ID."],
  PARENT: ['post_parent', "Its parent's ID."],
  MENU_ORDER: ['menu_order', 'Its menu order.'],
  COMMENT_COUNT: ['comment_count', 'How many comments it has.'],
  RELEVANCE: [RELEVANCE_STEP, 'How well it matches the search.'],
  META_VALUE: ['meta_value', "The value of a meta clause, read as that clause's type."],
  META_VALUE_NUM: ['meta_value_num', 'The value of the first meta clause, as a number.'],
  POST_IN: ['post__in', 'Its place in "postIn".'],
  POST_NAME_IN: ['post_name__in', 'Its place in "postNameIn".'],
  POST_PARENT_IN: ['post_parent__in', 'The place of its parent in "postParentIn".'],
  RAND: ['rand', 'Chance.'],
  NONE: ['none', 'No particular order.'],
} as const;

/** The argument that an ordering reads, and its name in `where`. */
const NEEDS: Readonly<Record<string, readonly [argument: string, field: string]>> = {
  [RELEVANCE_STEP]: ['s', 'search'],
  meta_value: ['meta_query', 'metaQuery'],
  meta_value_num: ['meta_query', 'metaQuery'],
  post__in: ['post__in', 'postIn'],
  post_name__in: ['post_name__in', 'postNameIn'],
  post_parent__in: ['post_parent__in', 'postParentIn'],
};

export function defineOrdering(kit: SchemaKit): InputObjectRef<Types, Ordering> {
  const field = defineEnum(kit, 'WpQueryOrderbyEnum', 'What posts can be ordered by.', FIELDS);
  const ordering = kit.builder.inputRef<Ordering, false>('WpQueryOrderbyInput');
  ordering.implement({
    description: 'One step of an ordering.',
    fields: (t) => ({
      field: t.field({ type: field, required: true, description: 'What to order by.' }),
      order: t.field({ type: orderEnum(kit), description: 'DESC by default, but ASC for a place in a list.' }),
      metaClause: t.string({ description: 'For META_VALUE, the name of a clause. The first one by default.' }),
      seed: t.int({ description: 'For RAND, a number that makes the order the same each time.' }),
    }),
  });
  return ordering;
}

/** The value for `orderby`. `args` are the query's other arguments. */
export function orderbyArgs(steps: readonly Ordering[], args: Args, metaQuery: Maybe<MetaQuery>): Args {
  const names = metaClausesOf(metaQuery).flatMap((clause) => clause.name ?? []);
  const entries = steps.map(({ field, order, metaClause, seed }) => {
    const [argument, name] = NEEDS[field] ?? [];
    if (argument && !isFilled(args[argument])) throw badInput(`That ordering needs "${name}" in the same query.`);
    if (typeof metaClause === 'string' && field !== 'meta_value')
      throw badInput('"metaClause" needs field: META_VALUE.');
    if (typeof metaClause === 'string' && !names.includes(metaClause)) {
      throw badInput(`No metaQuery clause is named "${metaClause.slice(0, 100)}".${didYouMean(metaClause, names)}`);
    }
    if (typeof seed === 'number' && field !== 'rand') throw badInput('"seed" needs field: RAND.');
    checkRange('seed', seed, 0);
    return [
      typeof seed === 'number' ? `RAND(${seed})` : (metaClause ?? field),
      order ?? (field.endsWith('__in') ? 'ASC' : 'DESC'),
    ] as const;
  });
  return Object.fromEntries(entries);
}
