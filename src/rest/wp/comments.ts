import type { z } from 'zod';
import { canModerate } from '../../content/read/visible-comments.js';
import { deleteComment, trashComment } from '../../content/write/delete-comment.js';
import { createComment, updateComment, type CommentInput } from '../../content/write/save-comment.js';
import type { Comment } from '../../db/rows.js';
import type { Scope } from '../../store/scope.js';
import { dateTime, flag, id, meta, metaChanges, rawText, text } from '../args.js';
import { createdReply, deletedReply, present } from '../present.js';
import { forbidden } from '../rest-error.js';
import {
  coreRoute,
  EDITING,
  endpoint,
  ID,
  reply,
  type RestParams,
  type RestRequest,
  type RestRoute,
} from '../route.js';
import { COMMENT } from './comment-resource.js';
import { listCommentsEndpoint, readCommentEndpoint } from './read-comments.js';

const FIELDS = {
  post: id.optional(),
  parent: id.optional(),
  content: rawText,
  author: id.optional(),
  author_name: text.optional(),
  author_email: text.optional(),
  author_url: text.optional(),
  date: dateTime.optional(),
  date_gmt: dateTime.optional(),
  status: text.optional(),
  password: text.optional(),
  meta,
};

const toInput = ({
  content,
  date,
  status,
  password,
  ...params
}: z.output<z.ZodObject<typeof FIELDS>>): CommentInput => ({
  ...{ content, date, status, password },
  postId: params.post,
  parentId: params.parent,
  userId: params.author,
  authorName: params.author_name,
  authorEmail: params.author_email,
  authorUrl: params.author_url,
  dateGmt: params.date_gmt,
  meta: metaChanges(params.meta),
});

const presentSaved = (scope: Scope, request: RestRequest, comment: Comment): Promise<RestParams> =>
  present(COMMENT, comment, { scope, request, context: canModerate(scope) ? 'edit' : 'view' });

const missing = 'rest_comment_invalid_id';

const create = endpoint({
  methods: ['POST'],
  codes: { refused: 'rest_cannot_create' },
  args: FIELDS,
  async handle(params, request, scope) {
    // As in WordPress, since this address is the one that spammers try on every site.
    if (
      !scope.viewer.user &&
      !(await scope.hooks.applyFilters(scope, 'rest_allow_anonymous_comments', false, request))
    ) {
      throw forbidden(scope, 'rest_comment_login_required', 'comment through this API without signing in');
    }
    const comment = await createComment(scope, toInput(params), { client: request.client });
    return createdReply(request, await presentSaved(scope, request, comment), comment.id);
  },
});

const update = endpoint({
  methods: EDITING,
  codes: { refused: 'rest_cannot_edit', missing },
  args: { id, ...FIELDS },
  handle: async (params, request, scope) =>
    reply(await presentSaved(scope, request, await updateComment(scope, params.id, toInput(params)))),
});

const remove = endpoint({
  methods: ['DELETE'],
  codes: { refused: 'rest_cannot_delete', missing },
  args: { id, force: flag.default(false) },
  async handle({ id: commentId, force }, request, scope) {
    if (!force) return reply(await presentSaved(scope, request, await trashComment(scope, commentId)));
    return deletedReply(await presentSaved(scope, request, await deleteComment(scope, commentId, { force })));
  },
});

export const commentRoutes = (): RestRoute[] => [
  coreRoute('comments', listCommentsEndpoint, create),
  coreRoute(`comments/${ID}`, readCommentEndpoint, update, remove),
];
