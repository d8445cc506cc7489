import type { FieldMap } from '@pothos/core';
import { editPost } from '../../content/write/edit-post.js';
import { createPost } from '../../content/write/save-post.js';
import type { Post } from '../../db/rows.js';
import type { PostType } from '../../site/post-types.js';
import type { SchemaKit } from '../builder.js';
import { parseId } from '../relay/global-id.js';
import { defineMutation, type ObjectBuilder } from '../relay/mutation.js';
import { lowerFirst, postTypeName, type Exposed } from '../type-names.js';
import { definePostFields, toPostInput } from './post-input.js';

export function definePostMutations(kit: SchemaKit, type: Exposed<PostType>): void {
  const name = postTypeName(type);
  const noun = lowerFirst(name);
  const fields = definePostFields(kit, type);
  const payload = (t: ObjectBuilder<{ post: Post }>): FieldMap => ({
    [noun]: t.field({ type: name, description: `The ${noun} as it was saved.`, resolve: ({ post }) => post }),
  });

  defineMutation(kit, `create${name}`, {
    description: `Creates a ${noun}. If the viewer may not publish it, it waits for review.`,
    input: fields,
    resolve: async (args, context) => {
      const input = toPostInput(context.site, type, args);
      return { post: await createPost(context, type.name, input, { submitForReview: true }) };
    },
    payload,
  });

  defineMutation(kit, `update${name}`, {
    description: `Changes the given fields of a ${noun}, and keeps a revision.`,
    input: (t) => ({
      ...fields(t),
      id: t.id({ required: true, description: `The ${noun}'s global or database ID.` }),
      ignoreEditLock: t.boolean({ description: 'Saves even while someone else has it open in an editor.' }),
    }),
    resolve: async ({ id, ignoreEditLock, ...args }, context) => {
      const input = toPostInput(context.site, type, args);
      const options = { type: type.name, respectEditLock: !ignoreEditLock };
      return { post: await editPost(context, parseId(id, 'post'), input, options) };
    },
    payload,
  });
}
