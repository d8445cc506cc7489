import { z } from 'zod';
import type { Post } from '../../db/rows.js';
import { deleteContent } from '../../deletion/delete-content.js';
import type { MediaPolicy } from '../../deletion/outcome.js';
import type { PostType } from '../../site/post-types.js';
import { posts } from '../../store/posts.js';
import { flag, id } from '../args.js';
import { deletedReply, present, type Resource } from '../present.js';
import { requireForce } from '../rest-error.js';
import { endpoint, reply, type RestEndpoint } from '../route.js';

export const deletePostEndpoint = (type: PostType, resource: Resource<Post>): RestEndpoint =>
  endpoint({
    methods: ['DELETE'],
    allowBatch: type.name !== 'attachment',
    codes: { refused: 'rest_cannot_delete', missing: 'rest_post_invalid_id' },
    args: {
      id,
      force: flag.default(false),
      media: z.enum(['keep', 'featured_and_gallery', 'all_unused']).optional(),
      ignore_uses: flag.default(false),
    },
    async handle({ id: postId, force, media, ignore_uses: ignoreUses }, request, scope) {
      if (type.name === 'attachment' && scope.viewer.user) requireForce(force, 'Media');
      const view = { scope, request, context: 'edit' } as const;
      // Its terms and files are gone afterwards. It is only sent if the deletion is allowed.
      const post = force && scope.viewer.user ? await posts.load(scope, postId) : undefined;
      const previous = post?.type === type.name ? await present(resource, post, view) : {};
      const policy = media?.toUpperCase() as MediaPolicy | undefined;
      const { trashed } = await deleteContent(scope, [postId], { type: type.name, force, media: policy, ignoreUses });
      return trashed[0] ? reply(await present(resource, trashed[0], view)) : deletedReply(previous);
    },
  });
