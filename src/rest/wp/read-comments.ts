import { z } from 'zod';
import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { listComments, type CommentFilter } from '../../content/read/comment-pages.js';
import { canModerate, loadVisibleComment } from '../../content/read/visible-comments.js';
import { approvedFor } from '../../content/write/comment-input.js';
import { givenDates } from '../../content/write/dates.js';
import { comments } from '../../store/comments.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { contextArg, dateTime, id, ids, listArgs, offsetArg, orderArg, text } from '../args.js';
import { listReply, pagingOf, present } from '../present.js';
import { forbidden, RestError } from '../rest-error.js';
import { endpoint, reply } from '../route.js';
import { COMMENT } from './comment-resource.js';

const FILTERS = {
  ...listArgs,
  ...offsetArg,
  after: dateTime.optional(),
  before: dateTime.optional(),
  author: ids,
  author_exclude: ids,
  author_email: text.optional(),
  order: orderArg('desc'),
  orderby: z.enum(['date', 'date_gmt', 'id', 'include', 'post', 'parent', 'type']).default('date_gmt'),
  parent: ids,
  parent_exclude: ids,
  post: ids,
  status: text.default('approve'),
  type: text.default('comment'),
};

type Filters = z.output<z.ZodObject<typeof FILTERS>>;

const toFilter = ({ site }: Scope, { orderby, ...params }: Filters): CommentFilter => ({
  include: params.include,
  exclude: params.exclude,
  search: params.search,
  after: givenDates({ date: params.after }, site.zone)?.date,
  before: givenDates({ date: params.before }, site.zone)?.date,
  userIds: params.author,
  excludeUserIds: params.author_exclude,
  authorEmail: params.author_email,
  parentIds: params.parent,
  excludeParentIds: params.parent_exclude,
  postIds: params.post,
  statuses: params.status === 'all' ? undefined : [approvedFor(params.status)],
  types: [params.type],
  orderby: orderby === 'post' || orderby === 'parent' ? `${orderby}_id` : orderby,
  descending: params.order === 'desc',
});

function checkContext(scope: Scope, context: string): void {
  if (context === 'edit' && !canModerate(scope)) throw forbidden(scope, 'rest_forbidden_context', 'edit comments');
}

/** The list would hide the rest anyway. WordPress's clients expect to be told. */
async function checkFilters(scope: Scope, params: Filters): Promise<void> {
  const isPlain =
    params.author.length + params.author_exclude.length === 0 &&
    params.status === 'approve' &&
    params.type === 'comment';
  if (!isPlain && !scope.viewer.can('edit_posts')) {
    throw forbidden(scope, 'rest_forbidden_param', 'filter comments by their author, status or type');
  }
  await Promise.all(
    params.post.map(async (postId) => {
      if ((await loadVisiblePost(scope, postId)) || !(await posts.load(scope, postId))) return;
      throw forbidden(scope, 'rest_cannot_read_post', `read post ${postId}`);
    }),
  );
}

export const listCommentsEndpoint = endpoint({
  methods: ['GET'],
  codes: { refused: 'rest_forbidden_param' },
  args: FILTERS,
  async handle(params, request, scope) {
    await checkFilters(scope, params);
    checkContext(scope, params.context);
    // Naming the one post or parent as the owner lets embedded lists share a statement.
    const [postId, parentId] = [params.post, params.parent].map((list) => (list.length === 1 ? list[0] : undefined));
    const owner = postId ? { postId } : parentId ? { parentId } : undefined;
    const filter = toFilter(scope, { ...params, ...(postId ? { post: [] } : parentId ? { parent: [] } : {}) });
    return listReply(COMMENT, await listComments(scope, filter, pagingOf(params), owner), params, request, scope);
  },
});

export const readCommentEndpoint = endpoint({
  methods: ['GET'],
  args: { id, ...contextArg },
  async handle({ id: commentId, context }, request, scope) {
    const comment = await loadVisibleComment(scope, commentId);
    if (!comment) {
      if (await comments.load(scope, commentId))
        throw forbidden(scope, 'rest_cannot_read', `read comment ${commentId}`);
      throw new RestError('rest_comment_invalid_id', `There is no comment with the ID ${commentId}.`, 404);
    }
    checkContext(scope, context);
    return reply(await present(COMMENT, comment, { scope, request, context }));
  },
});
