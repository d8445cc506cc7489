import type { InputObjectRef } from '@pothos/core';
import { badInput } from '../../errors.js';
import { isReadableDate } from '../../query/parse/date-query.js';
import type { Args } from '../../query/parse/php-values.js';
import type { SchemaKit, Types } from '../builder.js';
import { defineEnum } from '../content/enums.js';
import {
  checkRange,
  checkValueCount,
  COMPARISONS,
  defineGroup,
  given,
  groupArgs,
  SET_COMPARISONS,
  type Group,
  type Maybe,
} from './clause-group.js';

export const DATE_PARTS = {
  year: ['year', 1, 9999, 'The year.'],
  month: ['month', 1, 12, 'The month, from 1 to 12.'],
  week: ['week', 1, 53, "The week of the year, counted from the site's first day of the week."],
  day: ['day', 1, 31, 'The day of the month.'],
  dayOfYear: ['dayofyear', 1, 366, 'The day of the year.'],
  dayOfWeek: ['dayofweek', 1, 7, 'The day of the week, from 1 for Sunday.'],
  dayOfWeekIso: ['dayofweek_iso', 1, 7, 'The day of the week, from 1 for Monday.'],
  hour: ['hour', 0, 23, 'The hour, from 0 to 23.'],
  minute: ['minute', 0, 59, 'The minute.'],
  second: ['second', 0, 59, 'The second.'],
} as const;

type PartName = keyof typeof DATE_PARTS;
const PART_NAMES = Object.keys(DATE_PARTS) as PartName[];

interface DateClause extends Partial<Record<PartName, Maybe<readonly number[]>>> {
  readonly column?: Maybe<string>;
  readonly compare?: Maybe<string>;
  readonly after?: Maybe<string>;
  readonly before?: Maybe<string>;
  readonly inclusive?: Maybe<boolean>;
}

export interface DateQuery extends Group<DateQuery> {
  readonly dateArray?: Maybe<readonly DateClause[]>;
}

export function defineDateQuery(kit: SchemaKit): InputObjectRef<Types, DateQuery> {
  const column = defineEnum(kit, 'DateColumnEnum', "One of a post's dates.", {
    DATE: ['post_date', "When it was published, in the site's time."],
    DATE_GMT: ['post_date_gmt', 'When it was published, in UTC.'],
    MODIFIED: ['post_modified', "When it last changed, in the site's time."],
    MODIFIED_GMT: ['post_modified_gmt', 'When it last changed, in UTC.'],
  });
  const compare = defineEnum(kit, 'DateCompareEnum', 'How a part of a date is tested.', {
    ...COMPARISONS,
    ...SET_COMPARISONS,
  });
  const clause = kit.builder.inputType('DateArray', {
    description: "One test of a post's date. All that it gives must hold. A part takes a list for IN and BETWEEN.",
    fields: (t) => ({
      column: t.field({ type: column, description: 'The date to test. DATE by default.' }),
      after: t.string({ description: 'The earliest: "2024", "2024-06-01 18:30" or "3 weeks ago".' }),
      before: t.string({ description: 'The latest, written in the same ways.' }),
      inclusive: t.boolean({ description: 'Whether "after" and "before" themselves match.' }),
      compare: t.field({ type: compare, description: 'How the parts are tested. EQUAL_TO by default.' }),
      ...Object.fromEntries(PART_NAMES.map((name) => [name, t.intList({ description: DATE_PARTS[name][3] })])),
    }),
  });
  return defineGroup<DateQuery>(kit, 'DateQuery', {
    description: "Tests of a post's dates, as WP_Query's date_query.",
    clauses: 'dateArray',
    clause,
  });
}

/** The value for `date_query`. */
export const dateQueryArgs = (input: Maybe<DateQuery>): Args | undefined =>
  input
    ? groupArgs(input, (group) => (group.dateArray ?? []).map((clause) => [undefined, clauseArgs(clause)]))
    : undefined;

function clauseArgs(clause: DateClause): Args {
  const { column, after, before, inclusive } = clause;
  const compare = clause.compare ?? '=';
  for (const text of [after, before]) {
    if (typeof text === 'string' && !isReadableDate(text)) {
      throw badInput(`"${text.slice(0, 100)}" is not a date. Write one such as "2024-06-01" or "3 weeks ago".`);
    }
  }
  const parts = PART_NAMES.flatMap((name) => {
    const [[argument, least, most], values] = [DATE_PARTS[name], clause[name]];
    if (!values) return [];
    checkValueCount(compare, values.length, `"${name}"`);
    for (const value of values) checkRange(name, value, least, most);
    return [[argument, /(IN|BETWEEN)$/.test(compare) ? values : values[0]] as const];
  });
  return given({ column, after, before, inclusive, compare, ...Object.fromEntries(parts) });
}
