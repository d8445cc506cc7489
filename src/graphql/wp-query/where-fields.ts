type FieldType = 'Int' | 'String' | 'Boolean' | readonly ['Int'] | readonly ['String'];

export interface WhereField {
  /** The argument of WP_Query that it stands for. */
  readonly argument: string;
  readonly type: FieldType;
  readonly description: string;
  /** The least and the most that a number may be. */
  readonly range: readonly [least: number, most?: number];
}

const field =
  (type: FieldType) =>
  (argument: string, description: string, range: WhereField['range'] = [0]): WhereField => ({
    argument,
    type,
    description,
    range,
  });
const [int, ints, text, texts, flag] = [
  field('Int'),
  field(['Int']),
  field('String'),
  field(['String']),
  field('Boolean'),
];

/** The fields of `WpQueryInput` that pass their value on as it is. Each is named after its argument. */
export const WHERE_FIELDS: Readonly<Record<string, WhereField>> = {
  p: int('p', 'The one post with this ID.', [1]),
  name: text('name', 'The one post with this slug.'),
  pageId: int('page_id', 'The one page with this ID.', [1]),
  pagename: text('pagename', 'The one page at this path, such as "about/team".'),
  attachmentId: int('attachment_id', 'The one attachment with this ID.', [1]),
  attachment: text('attachment', 'The one attachment with this slug.'),
  title: text('title', 'Posts with this whole title.'),
  postIn: ints('post__in', 'Posts with these IDs. As in WordPress, an empty list is ignored.'),
  postNotIn: ints('post__not_in', 'Posts without these IDs. Ignored beside "postIn".'),
  postNameIn: texts('post_name__in', 'Posts with these slugs.'),
  postParent: int('post_parent', 'The children of this post, or with 0, posts at the top level.'),
  postParentIn: ints('post_parent__in', 'The children of these posts.'),
  postParentNotIn: ints('post_parent__not_in', 'Posts that are not children of these.'),
  menuOrder: int('menu_order', 'Posts with this menu order.'),
  postType: texts('post_type', 'The names of post types, or "any". By default, "post", or "any" in a search.'),
  postMimeType: texts('post_mime_type', 'Attachments of these types: "image", "image/png".'),

  postsPerPage: int('posts_per_page', "The size of a page, or -1 for every post. The site's setting by default.", [-1]),
  postsPerArchivePage: int('posts_per_archive_page', 'The size of a page, if this is an archive or a search.', [-1]),
  paged: int('paged', 'The number of the page, from 1.', [1]),
  offset: int('offset', 'How many posts to skip. It overrules "paged".'),
  nopaging: flag('nopaging', 'Whether to return every post.'),
  noFoundRows: flag('no_found_rows', 'Whether to report 0 for the totals, and so not count.'),
  ignoreStickyPosts: flag('ignore_sticky_posts', 'Whether to leave sticky posts where they fall.'),

  cat: ints('cat', 'Posts in these categories or below them. A negative ID excludes.', [-(2 ** 31)]),
  categoryName: text('category_name', 'Posts in a category or below it, by slug: "a,b" for either, "a+b" for both.'),
  categoryIn: ints('category__in', 'Posts directly in any of these categories.'),
  categoryNotIn: ints('category__not_in', 'Posts directly in none of these categories.'),
  categoryAnd: ints('category__and', 'Posts directly in all of these categories.'),
  tag: text('tag', 'Posts with a tag, by slug: "a,b" for either, "a+b" for both.'),
  tagId: int('tag_id', 'Posts with this tag.', [1]),
  tagIn: ints('tag__in', 'Posts with any of these tags.'),
  tagNotIn: ints('tag__not_in', 'Posts with none of these tags.'),
  tagAnd: ints('tag__and', 'Posts with all of these tags.'),
  tagSlugIn: texts('tag_slug__in', 'Posts with any of these tags, by slug.'),
  tagSlugAnd: texts('tag_slug__and', 'Posts with all of these tags, by slug.'),

  author: ints('author', 'Posts by these users. A negative ID excludes.', [-(2 ** 31)]),
  authorName: text('author_name', 'Posts by the user with this slug.'),
  authorIn: ints('author__in', 'Posts by these users. Ignored beside "authorNotIn".'),
  authorNotIn: ints('author__not_in', 'Posts by none of these users.'),

  year: int('year', 'Posts of this year.', [1, 9999]),
  monthnum: int('monthnum', 'Posts of this month, from 1 to 12.', [1, 12]),
  week: int('w', 'Posts of this week of the year.', [1, 53]),
  day: int('day', 'Posts of this day of the month.', [1, 31]),
  hour: int('hour', 'Posts of this hour.', [0, 23]),
  minute: int('minute', 'Posts of this minute.', [0, 59]),
  second: int('second', 'Posts of this second.', [0, 59]),

  search: text('s', 'Words that must all occur. Quotes make a phrase, and "-" before a word excludes it.'),
  sentence: flag('sentence', 'Whether the search is one phrase.'),
  exact: flag('exact', 'Whether a search term must be the whole title, excerpt or content.'),

  hasPassword: flag('has_password', 'Only posts with a password, or only posts without.'),
  postPassword: text('post_password', 'Posts with this password. It needs editing rights.'),
};
