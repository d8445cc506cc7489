import { editPost } from '../../content/write/edit-post.js';
import { createPost } from '../../content/write/save-post.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { id } from '../args.js';
import { restBase } from '../links.js';
import { createdReply, present } from '../present.js';
import { coreRoute, EDITING, endpoint, ID, reply, type RestRoute } from '../route.js';
import { deletePostEndpoint } from './delete-post.js';
import { filterArgs } from './post-filters.js';
import { inputArgs, toPostInput } from './post-input.js';
import { postResource } from './post-resource.js';
import { listPosts, readPostEndpoint } from './read-posts.js';

export function postRoutes(site: Site, type: PostType): RestRoute[] {
  const resource = postResource(site, type);
  const list = endpoint({
    methods: ['GET'],
    args: filterArgs(site, type),
    handle: (params, request, scope) => listPosts(scope, request, { type, resource }, params),
  });
  const create = endpoint({
    methods: ['POST'],
    allowBatch: true,
    codes: { refused: 'rest_cannot_create' },
    args: inputArgs(site, type),
    async handle(params, request, scope) {
      const post = await createPost(scope, type.name, toPostInput(site, type, params));
      return createdReply(request, await present(resource, post, { scope, request, context: 'edit' }), post.id);
    },
  });
  const update = endpoint({
    methods: EDITING,
    allowBatch: true,
    codes: { refused: 'rest_cannot_edit', missing: 'rest_post_invalid_id' },
    args: { ...inputArgs(site, type), id },
    async handle(params, request, scope) {
      const post = await editPost(scope, params.id, toPostInput(site, type, params), { type: type.name });
      return reply(await present(resource, post, { scope, request, context: 'edit' }));
    },
  });
  return [
    coreRoute(restBase(type), list, create),
    coreRoute(`${restBase(type)}/${ID}`, readPostEndpoint(type, resource), update, deletePostEndpoint(type, resource)),
  ];
}
