import { perSchema, type SchemaKit } from '../builder.js';
import type { WhereOf } from '../relay/connection.js';
import type { InputBuilder } from '../relay/mutation.js';
import { OPTIONAL_ITEMS } from '../relay/nulls.js';
import { clauseInputs } from '../wp-query/clause-inputs.js';
import { defineEnum, mimeTypeEnum, orderEnum, postStatusEnum, relationEnum } from './enums.js';
import { inputFields } from './input-fields.js';

/* eslint-disable @typescript-eslint/explicit-module-boundary-types -- the fields are the source of their own types */

function dateParts(t: InputBuilder) {
  const { int } = inputFields(t);
  return {
    year: int('The year, in four digits.'),
    month: int('The month, from 1 to 12.'),
    day: int('The day of the month.'),
    hour: int('The hour, from 0 to 23.'),
    minute: int('The minute.'),
    second: int('The second.'),
  };
}

const dateInputs = perSchema((kit) => ({
  date: kit.builder.inputType('DateInput', { description: 'A date, as far as it is given.', fields: dateParts }),
  column: defineEnum(kit, 'PostObjectsConnectionDateColumnEnum', 'One of the dates of a post.', {
    DATE: ['post_date', 'When it was published.'],
    MODIFIED: ['post_modified', 'When it was last changed.'],
  }),
}));

function dateQueryFields(kit: SchemaKit, t: InputBuilder) {
  const { int, text, flag, oneOf } = inputFields(t);
  const { date, column } = dateInputs(kit);
  return {
    ...dateParts(t),
    week: int('The week of the year.'),
    after: t.field({ type: date, description: 'Only later posts.' }),
    before: t.field({ type: date, description: 'Only earlier posts.' }),
    inclusive: flag('Whether `after` and `before` themselves count.'),
    compare: text('How the year, month and other parts are compared, such as ">=". "=" by default.'),
    column: oneOf(column, 'Which date is meant. DATE by default.'),
    relation: oneOf(relationEnum(kit), 'Without effect, since this is a single clause.'),
  };
}

export const dateQueryInput = perSchema((kit) =>
  kit.builder.inputType('DateQueryInput', {
    description: "A condition on a post's date, in the site's time.",
    fields: (t) => dateQueryFields(kit, t),
  }),
);

const orderbyInput = perSchema((kit) => {
  const field = defineEnum(kit, 'PostObjectsConnectionOrderbyEnum', 'What posts can be ordered by.', {
    AUTHOR: ['author', 'The ID of the author.'],
    COMMENT_COUNT: ['comment_count', 'The number of comments.'],
    DATE: ['date', 'The date of publication.'],
    IN: ['post__in', 'The order of the list `in`.'],
    MENU_ORDER: ['menu_order', 'The order set by hand.'],
    MODIFIED: ['modified', 'The date of the last change.'],
    NAME_IN: ['post_name__in', 'The order of the list `nameIn`.'],
    PARENT: ['parent', 'The ID of the parent.'],
    SLUG: ['name', 'The slug.'],
    TITLE: ['title', 'The title.'],
  });
  return kit.builder.inputType('PostObjectsConnectionOrderbyInput', {
    description: 'One key of an ordering of posts.',
    fields: (t) => ({
      field: t.field({ type: field, required: true, description: 'What to order by.' }),
      order: t.field({ type: orderEnum(kit), required: true, description: 'The direction.' }),
    }),
  });
});

const templateEnum = perSchema((kit) =>
  defineEnum(kit, 'ContentTemplateEnum', 'A layout.', { DEFAULT_TEMPLATE: ['default', 'No template was chosen.'] }),
);

/** The filters that lists of every post type have. */
export function postWhereFields(kit: SchemaKit, t: InputBuilder) {
  const { id, ids, int, text, texts, flag, oneOf, someOf } = inputFields(t);
  return {
    id: int('Only the post with this database ID.'),
    in: ids('Only these posts, in this order unless `orderby` gives another.'),
    notIn: ids('Not these posts.'),
    name: text('Only posts with this slug.'),
    nameIn: texts('Only posts with one of these slugs.'),
    title: text('Only posts with this title.'),
    search: text('Only posts that hold these words.'),
    parent: id('Only the children of this post, or the top level for 0.'),
    parentIn: ids('Only the children of these posts.'),
    parentNotIn: ids('Not the children of these posts.'),
    status: oneOf(postStatusEnum(kit), 'Only posts in this status. PUBLISH by default.'),
    stati: someOf(postStatusEnum(kit), 'Only posts in one of these statuses.'),
    hasPassword: flag('Only posts with a password, or only those without.'),
    password: text('Only posts with this password. It needs editing rights.'),
    isSticky: flag('Only pinned posts, or only the others.'),
    mimeType: oneOf(mimeTypeEnum(kit), 'Only media of this type.'),
    template: oneOf(templateEnum(kit), 'Only posts with this layout.'),
    dateQuery: t.field({ type: dateQueryInput(kit), description: 'Only posts of these dates.' }),
    taxQuery: t.field({
      type: clauseInputs(kit).taxQuery,
      description: 'Only posts whose terms pass these conditions.',
    }),
    metaQuery: t.field({
      type: clauseInputs(kit).metaQuery,
      description: 'Only posts whose meta passes these conditions.',
    }),
    orderby: t.field({
      type: [orderbyInput(kit)],
      required: OPTIONAL_ITEMS,
      description: 'The keys of the ordering. The newest post comes first by default.',
    }),
  };
}

export function authorWhereFields(t: InputBuilder) {
  const { ids, int, text } = inputFields(t);
  return {
    author: int('Only posts by the user with this database ID.'),
    authorName: text('Only posts by the user with this slug.'),
    authorIn: ids('Only posts by these users.'),
    authorNotIn: ids('Not posts by these users.'),
  };
}

export function categoryWhereFields(t: InputBuilder) {
  const { ids, int, text } = inputFields(t);
  return {
    categoryId: int('Only posts in the category with this database ID, or in one below it.'),
    categoryName: text('Only posts in the category with this slug, or in one below it.'),
    categoryIn: ids('Only posts in one of these very categories.'),
    categoryNotIn: ids('Not posts in these very categories.'),
  };
}

export function tagWhereFields(t: InputBuilder) {
  const { ids, text, texts } = inputFields(t);
  return {
    tag: text('Only posts with the tag that has this slug.'),
    tagId: text('Only posts with the tag that has this ID.'),
    tagIn: ids('Only posts with one of these tags.'),
    tagNotIn: ids('Not posts with one of these tags.'),
    tagSlugIn: texts('Only posts with one of the tags that have these slugs.'),
    tagSlugAnd: texts('Only posts with all of the tags that have these slugs.'),
  };
}

export type DateQuery = WhereOf<ReturnType<typeof dateQueryFields>>;

export type PostWhere = WhereOf<
  ReturnType<typeof postWhereFields> &
    ReturnType<typeof authorWhereFields> &
    ReturnType<typeof categoryWhereFields> &
    ReturnType<typeof tagWhereFields>
> & { contentTypes?: string[] };
