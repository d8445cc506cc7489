import { z } from 'zod';
import { updateMedia, type MediaInput } from '../../media/update-media.js';
import { uploadMedia } from '../../media/upload/upload-media.js';
import type { PostType } from '../../site/post-types.js';
import type { Site } from '../../site/site.js';
import { requireCapability } from '../../site/viewer.js';
import { id, listOf, rawText, text, unlessEmpty } from '../args.js';
import { createdReply, present } from '../present.js';
import { RestError } from '../rest-error.js';
import { coreRoute, EDITING, endpoint, ID, reply, type RestRoute } from '../route.js';
import { deletePostEndpoint } from './delete-post.js';
import { mediaResource } from './media-resource.js';
import { filterArgs } from './post-filters.js';
import { inputArgs, toPostInput } from './post-input.js';
import { listPosts, readPostEndpoint } from './read-posts.js';

export function mediaRoutes(site: Site, type: PostType): RestRoute[] {
  const resource = mediaResource(site, type);
  const fields = {
    ...inputArgs(site, type),
    alt_text: text.optional(),
    caption: rawText,
    description: rawText,
    post: id.optional(),
  };
  const toInput = (params: z.output<z.ZodObject<typeof fields>>): MediaInput => ({
    ...toPostInput(site, type, params),
    altText: params.alt_text,
    caption: params.caption,
    description: params.description,
    parentId: params.post,
  });

  const list = endpoint({
    methods: ['GET'],
    args: {
      ...filterArgs(site, type),
      media_type: listOf(z.enum(['image', 'video', 'text', 'application', 'audio'])).default([]),
      mime_type: listOf(text).default([]),
    },
    handle(params, request, scope) {
      const mimeTypes = unlessEmpty([...params.media_type, ...params.mime_type]);
      return listPosts(scope, request, { type, resource }, params, mimeTypes && { post_mime_type: mimeTypes });
    },
  });
  const upload = endpoint({
    methods: ['POST'],
    codes: { refused: 'rest_cannot_create' },
    args: fields,
    async handle(params, request, scope) {
      requireCapability(scope.viewer, 'upload_files', 'upload files');
      const file = request.files?.get('file');
      if (!file)
        throw new RestError('rest_upload_no_data', 'Send the file as the body, or as the form field "file".', 400);
      const post = await uploadMedia(scope, file, toInput(params));
      return createdReply(request, await present(resource, post, { scope, request, context: 'edit' }), post.id);
    },
  });
  const update = endpoint({
    methods: EDITING,
    codes: { refused: 'rest_cannot_edit', missing: 'rest_post_invalid_id' },
    args: { ...fields, id },
    async handle(params, request, scope) {
      const post = await updateMedia(scope, params.id, toInput(params));
      return reply(await present(resource, post, { scope, request, context: 'edit' }));
    },
  });
  return [
    coreRoute('media', list, upload),
    coreRoute(`media/${ID}`, readPostEndpoint(type, resource), update, deletePostEndpoint(type, resource)),
  ];
}
