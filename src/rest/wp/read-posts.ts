import { findPosts, type Extras, type QueryArgs } from '../../content/find/find-posts.js';
import { loadVisiblePost } from '../../content/find/visible-posts.js';
import { isLocked } from '../../content/rendered/password.js';
import { hasRight, mayEditPost } from '../../content/write/post-permissions.js';
import type { Post } from '../../db/rows.js';
import type { PostType } from '../../site/post-types.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { contextArg, id, text, unlessEmpty } from '../args.js';
import { offsetOf, pageReply, present, presentAll, type Resource } from '../present.js';
import { forbidden, invalidParams, RestError } from '../rest-error.js';
import { endpoint, reply, type RestEndpoint, type RestRequest, type RestResponse } from '../route.js';
import { toQueryArgs, type PostFilters } from './post-filters.js';

/** One page of a query, and its whole length. */
export async function findPage(
  scope: Scope,
  args: QueryArgs,
  offset: number,
  size: number,
  extras?: Extras,
): Promise<{ rows: Post[]; total: number }> {
  // Sticky posts are put first only on the first page, which WP_Query knows by `paged`.
  const place = offset % size === 0 ? { paged: offset / size + 1 } : { offset };
  const found = await findPosts(scope, { ...args, ...place, posts_per_page: size }, extras);
  const [rows, total] = await Promise.all([found.posts(), found.foundPosts()]);
  // Past the last page, WP_Query reports no posts at all.
  return rows.length === 0 && offset > 0
    ? { rows, total: (await findPage(scope, args, 0, 1, extras)).total }
    : { rows, total };
}

export async function listPosts(
  scope: Scope,
  request: RestRequest,
  { type, resource }: { type: PostType; resource: Resource<Post> },
  params: PostFilters,
  more: QueryArgs = {},
): Promise<RestResponse> {
  const { context, page, per_page: size } = params;
  const args = {
    ...toQueryArgs(scope.site, type, params),
    ...more,
    post_type: type.name,
    post_status: statusesOf(scope, type, params),
  };
  if (context === 'edit' && !hasRight(scope, type.name, 'edit')) {
    throw forbidden(scope, 'rest_forbidden_context', `edit content of the type "${type.name}"`);
  }
  const extras: Extras = { where: context === 'edit' ? [{ kind: 'editable' }] : [] };
  const { rows, total } = await findPage(scope, args, offsetOf(params), size, extras);
  if (total > 0 && page > Math.ceil(total / size)) {
    throw new RestError(
      'rest_post_invalid_page_number',
      `There is no page ${page}: the last is ${Math.ceil(total / size)}.`,
      400,
    );
  }
  return pageReply(request, params, await presentAll(resource, rows, { scope, request, context }), total);
}

/** The query would hide the rest anyway. WordPress's clients expect to be told. */
function statusesOf(scope: Scope, { name }: PostType, { status }: PostFilters): string[] {
  const usual = name === 'attachment' ? 'inherit' : 'publish';
  const isAllowed = (wanted: string): boolean =>
    wanted === usual ||
    hasRight(scope, name, 'edit') ||
    (wanted === 'private' && hasRight(scope, name, 'read_private'));
  if (status && !status.every(isAllowed))
    throw invalidParams({ status: 'status: you may not list posts in this status' });
  return unlessEmpty(status) ?? [usual];
}

/** The post, if it is there for the viewer to read. */
export async function readablePost(scope: Scope, { name }: PostType, postId: number): Promise<Post> {
  const post = await loadVisiblePost(scope, postId);
  if (post?.type === name) return post;
  if ((await posts.load(scope, postId))?.type === name)
    throw forbidden(scope, 'rest_forbidden', `read ${name} ${postId}`);
  throw new RestError('rest_post_invalid_id', `There is no ${name} with the ID ${postId}.`, 404);
}

export const readPostEndpoint = (type: PostType, resource: Resource<Post>): RestEndpoint =>
  endpoint({
    methods: ['GET'],
    args: { id, ...contextArg, password: text.optional() },
    async handle({ id: postId, context, password }, request, scope) {
      const post = await readablePost(scope, type, postId);
      if (context === 'edit' && !(await mayEditPost(scope, post))) {
        throw forbidden(scope, 'rest_forbidden_context', `edit ${type.name} ${postId}`);
      }
      if (password && isLocked(scope, post, password)) {
        throw new RestError('rest_post_incorrect_password', "That is not the post's password.", 403);
      }
      return reply(await present(resource, post, { scope, request, context, password }));
    },
  });
