import type { InputObjectRef } from '@pothos/core';
import { DateTime } from 'luxon';
import { badInput } from '../../errors.js';
import { didYouMean } from '../../formats/suggest.js';
import { toAbsInt, toList, toText, type Args } from '../../query/parse/php-values.js';
import { STATUSES } from '../../query/parse/types-and-statuses.js';
import type { Site } from '../../site/site.js';
import type { SchemaKit, Types } from '../builder.js';
import { defineEnum, enumOfNames } from '../content/enums.js';
import { checkRange, comparisonEnum, given, type Maybe } from './clause-group.js';
import {
  clauseInputs,
  dateQueryArgs,
  metaQueryArgs,
  taxQueryArgs,
  type DateQuery,
  type MetaQuery,
  type TaxQuery,
} from './clause-inputs.js';
import { defineOrdering, orderbyArgs, type Ordering } from './order-input.js';
import { WHERE_FIELDS } from './where-fields.js';

export interface Where {
  readonly postStatus?: Maybe<readonly string[]>;
  readonly perm?: Maybe<string>;
  readonly searchColumns?: Maybe<readonly string[]>;
  readonly commentStatus?: Maybe<string>;
  readonly pingStatus?: Maybe<string>;
  readonly commentCount?: Maybe<{ readonly value: number; readonly compare?: Maybe<string> }>;
  readonly orderby?: Maybe<readonly Ordering[]>;
  readonly taxQuery?: Maybe<TaxQuery>;
  readonly metaQuery?: Maybe<MetaQuery>;
  readonly dateQuery?: Maybe<DateQuery>;
}

export function defineWhere(kit: SchemaKit): InputObjectRef<Types, Where> {
  const status = enumOfNames(kit, 'WpQueryStatusEnum', 'A status. ANY is every one but TRASH and AUTO_DRAFT.', [
    'any',
    ...STATUSES,
  ]);
  const openness = enumOfNames(kit, 'WpQueryDiscussionEnum', 'Whether a post takes comments or pings.', [
    'open',
    'closed',
  ]);
  const perm = defineEnum(kit, 'WpQueryPermEnum', 'A right that the viewer must have over the posts.', {
    READABLE: ['readable', "Private posts only if they are the viewer's own, or the viewer may read everyone's."],
    EDITABLE: ['editable', "Only the viewer's own posts, unless the viewer may edit everyone's."],
  });
  const column = defineEnum(kit, 'WpQuerySearchColumnEnum', 'A text that a search can look in.', {
    TITLE: ['post_title', 'The title.'],
    EXCERPT: ['post_excerpt', 'The written excerpt.'],
    CONTENT: ['post_content', 'The stored content, with its markup.'],
  });
  const count = kit.builder.inputType('WpQueryCommentCountInput', {
    description: 'A test of how many comments a post has.',
    fields: (t) => ({
      value: t.int({ required: true, description: 'The number to compare with.' }),
      compare: t.field({ type: comparisonEnum(kit), description: 'The test. EQUAL_TO by default.' }),
    }),
  });
  const ordering = defineOrdering(kit);
  const { taxQuery, metaQuery, dateQuery } = clauseInputs(kit);

  const where = kit.builder.inputRef<Where, false>('WpQueryInput');
  where.implement({
    description: "WP_Query's arguments, typed. Each field is its argument's name in camel case.",
    fields: (t) => ({
      ...Object.fromEntries(
        Object.entries(WHERE_FIELDS).map(([name, { type, description }]) => [
          name,
          t.field({ type: type as 'String', description }),
        ]),
      ),
      postStatus: t.field({
        type: [status],
        description: 'The statuses. By default, published and readable private posts.',
      }),
      perm: t.field({ type: perm, description: 'Narrows "postStatus" by what the viewer may do.' }),
      searchColumns: t.field({ type: [column], description: 'Where to search. Everywhere by default.' }),
      commentStatus: t.field({ type: openness, description: 'Posts that take comments, or that do not.' }),
      pingStatus: t.field({ type: openness, description: 'Posts that take pings, or that do not.' }),
      commentCount: t.field({ type: count, description: 'Posts by their number of comments.' }),
      orderby: t.field({
        type: [ordering],
        description: 'The order. By default, by relevance in a search, and then newest first.',
      }),
      taxQuery: t.field({ type: taxQuery, description: 'Posts by their terms.' }),
      metaQuery: t.field({ type: metaQuery, description: 'Posts by their meta.' }),
      dateQuery: t.field({ type: dateQuery, description: 'Posts by their dates.' }),
    }),
  });
  return where;
}

/** The arguments that `where` stands for. Unlike in WP_Query, a value that cannot be meant is refused. */
export function whereArgs(where: Where, site: Site): Args {
  const plain = Object.entries(WHERE_FIELDS).map(([name, { argument, range }]) => {
    const value = (where as Args)[name];
    for (const item of toList(value)) if (typeof item === 'number') checkRange(name, item, ...range);
    if (name.startsWith('postsPer') && value === 0)
      throw badInput(`"${name}" must be 1 or more, or -1 for every post.`);
    return [argument, value] as const;
  });
  const args = given({
    ...Object.fromEntries(plain),
    post_type: postTypeArg((where as Args).postType, site),
    post_status: where.postStatus,
    perm: where.perm,
    search_columns: where.searchColumns,
    comment_status: where.commentStatus,
    ping_status: where.pingStatus,
    comment_count: where.commentCount,
    tax_query: taxQueryArgs(where.taxQuery),
    meta_query: metaQueryArgs(where.metaQuery),
    date_query: dateQueryArgs(where.dateQuery),
  });
  checkRange('commentCount', where.commentCount?.value, 0);
  const [year, month, day] = [toAbsInt(args.year) || 2000, toAbsInt(args.monthnum) || 1, toAbsInt(args.day) || 1];
  if (!DateTime.utc(year, month, day).isValid)
    throw badInput(`Month ${month} has no day ${day}${args.year ? ` in ${year}` : ''}.`);
  return where.orderby?.length ? { ...args, orderby: orderbyArgs(where.orderby, args, where.metaQuery) } : args;
}

/** WP_Query treats one type differently from a list of one. */
function postTypeArg(value: unknown, site: Site): string | string[] | undefined {
  const types = toList(value).map(toText);
  const unknown = types.find((type) => !site.postTypes.has(type) && type !== 'any');
  if (unknown !== undefined) {
    const hint =
      didYouMean(unknown, ['any', ...site.postTypes.keys()]) ||
      ' An administrator can query an undeclared one through "args".';
    throw badInput(`"${unknown.slice(0, 100)}" is not a post type of this site.${hint}`);
  }
  if (types.length > 1 && types.includes('any')) throw badInput('"any" cannot be listed with other post types.');
  return types.length > 1 ? types : types[0];
}
