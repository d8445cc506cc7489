import type { CommentFilter, CommentOrder } from '../../content/read/comment-pages.js';
import { perSchema, type SchemaKit } from '../builder.js';
import { databaseIdOf, parseIds, type RowKind } from '../relay/global-id.js';
import type { InputBuilder } from '../relay/mutation.js';
import { commentStatusEnum, contentTypeEnum, defineEnum, orderEnum, postStatusEnum } from './enums.js';
import { inputFields, type FieldsOf } from './input-fields.js';

type IdLists =
  | 'commentIn'
  | 'commentNotIn'
  | 'parentIn'
  | 'parentNotIn'
  | 'authorIn'
  | 'authorNotIn'
  | 'includeUnapproved'
  | 'contentIdIn'
  | 'contentIdNotIn'
  | 'contentAuthor'
  | 'contentAuthorIn'
  | 'contentAuthorNotIn';
type Texts =
  | 'userId'
  | 'authorEmail'
  | 'authorUrl'
  | 'commentType'
  | 'commentTypeNotIn'
  | 'status'
  | 'search'
  | 'contentId'
  | 'contentName';

export type CommentWhere = Partial<
  Record<IdLists | 'commentTypeIn' | 'contentStatus' | 'contentType', string[]> &
    Record<Texts, string> &
    Record<'parent' | 'karma' | 'contentParent', number> & {
      statusIn: ('1' | '0' | 'spam' | 'trash')[];
      orderby: CommentOrder;
      order: 'ASC' | 'DESC';
    }
>;

const orderbyEnum = perSchema((kit) =>
  defineEnum<CommentOrder>(kit, 'CommentsConnectionOrderbyEnum', 'What comments can be ordered by.', {
    COMMENT_AGENT: ['agent', 'The browser. For moderators.'],
    COMMENT_APPROVED: ['approved', 'The status.'],
    COMMENT_AUTHOR: ['author_name', "The writer's name."],
    COMMENT_AUTHOR_EMAIL: ['author_email', "The writer's e-mail address. For moderators."],
    COMMENT_AUTHOR_IP: ['author_ip', "The writer's IP address. For moderators."],
    COMMENT_AUTHOR_URL: ['author_url', "The writer's website."],
    COMMENT_CONTENT: ['content', 'The text.'],
    COMMENT_DATE: ['date', "The date, in the site's time."],
    COMMENT_DATE_GMT: ['date_gmt', 'The date, in UTC.'],
    COMMENT_ID: ['id', 'The ID.'],
    COMMENT_IN: ['include', 'The order of the list `commentIn`.'],
    COMMENT_KARMA: ['karma', 'The score.'],
    COMMENT_PARENT: ['parent_id', 'The ID of the comment that it answers.'],
    COMMENT_POST_ID: ['post_id', 'The ID of the post.'],
    COMMENT_TYPE: ['type', 'The kind.'],
    USER_ID: ['user_id', "The ID of the writer's account."],
  }),
);

export function commentWhereFields(kit: SchemaKit, t: InputBuilder): FieldsOf<CommentWhere> {
  const { id, ids, int, text, texts, oneOf, someOf } = inputFields(t);
  return {
    commentIn: ids('Only these comments.'),
    commentNotIn: ids('Not these comments.'),
    parent: int('Only replies to the comment with this database ID, or the top level for 0.'),
    parentIn: ids('Only replies to these comments.'),
    parentNotIn: ids('Not replies to these comments.'),
    userId: id('Only comments by this user.'),
    authorIn: ids('Only comments by these users.'),
    authorNotIn: ids('Not comments by these users.'),
    authorEmail: text('Only comments with this e-mail address. For moderators.'),
    authorUrl: text('Only comments with this website.'),
    commentType: text('Only comments of this kind, such as "comment" or "pings".'),
    commentTypeIn: texts('Only comments of these kinds.'),
    commentTypeNotIn: text('Not comments of this kind.'),
    status: text('Only comments in these statuses, with commas between: approve, hold, spam, trash, all or any.'),
    statusIn: someOf(commentStatusEnum(kit), 'Only comments in these statuses. APPROVE and HOLD by default.'),
    includeUnapproved: ids("Add these users' held comments, as far as the viewer may read them."),
    karma: int('Only comments with this score.'),
    search: text("Only comments whose text, or whose writer's name or website, holds this text."),
    contentId: id('Only comments on this post.'),
    contentIdIn: ids('Only comments on these posts.'),
    contentIdNotIn: ids('Not comments on these posts.'),
    contentAuthor: ids('The same as `contentAuthorIn`.'),
    contentAuthorIn: ids('Only comments on posts by these users.'),
    contentAuthorNotIn: ids('Not comments on posts by these users.'),
    contentName: text('Only comments on posts with this slug.'),
    contentParent: int('Only comments on the children of the post with this database ID.'),
    contentStatus: someOf(postStatusEnum(kit), 'Only comments on posts in these statuses.'),
    contentType: someOf(contentTypeEnum(kit), 'Only comments on posts of these types.'),
    orderby: oneOf(orderbyEnum(kit), 'What to order by. COMMENT_DATE by default.'),
    order: oneOf(orderEnum(kit), 'The direction. DESC by default.'),
  };
}

const STATUS_WORDS = new Map([
  ['approve', ['1']],
  ['hold', ['0']],
  ['all', ['1', '0']],
  ['any', ['1', '0', 'spam', 'trash', 'post-trashed']],
]);

function statusesOf({ statusIn, status }: CommentWhere): string[] | undefined {
  if (statusIn?.length) return statusIn;
  return status
    ?.toLowerCase()
    .match(/[^\s,]+/g)
    ?.flatMap((word) => STATUS_WORDS.get(word) ?? [word]);
}

/** Where WPGraphQL has a filter for one value and another for a list, the one value is the narrower. */
const oneOr = (one: string | number | undefined, list: string[] | undefined, kind: RowKind): number[] | undefined =>
  parseIds(one === undefined || one === '' ? list : [one], kind);

export function commentFilterOf(where: CommentWhere): CommentFilter {
  const { authorEmail, authorUrl, karma, search, orderby } = where;
  return {
    ...{ authorEmail, authorUrl, karma, search, orderby },
    include: parseIds(where.commentIn, 'comment'),
    exclude: parseIds(where.commentNotIn, 'comment'),
    parentIds: oneOr(where.parent, where.parentIn, 'comment'),
    excludeParentIds: parseIds(where.parentNotIn, 'comment'),
    userIds: oneOr(where.userId, where.authorIn, 'user'),
    excludeUserIds: parseIds(where.authorNotIn, 'user'),
    types: [...(where.commentType ? [where.commentType] : []), ...(where.commentTypeIn ?? [])],
    excludeTypes: where.commentTypeNotIn ? [where.commentTypeNotIn] : undefined,
    statuses: statusesOf(where),
    includeUnapproved: where.includeUnapproved?.map((who) => String(databaseIdOf(who, 'user') ?? who)),
    postIds: oneOr(where.contentId, where.contentIdIn, 'post'),
    excludePostIds: parseIds(where.contentIdNotIn, 'post'),
    postAuthorIds: parseIds(where.contentAuthorIn ?? where.contentAuthor, 'user'),
    excludePostAuthorIds: parseIds(where.contentAuthorNotIn, 'user'),
    postSlug: where.contentName,
    postParentId: where.contentParent,
    postStatuses: where.contentStatus,
    postTypes: where.contentType,
    withLocked: true,
    descending: where.order !== 'ASC',
  };
}
