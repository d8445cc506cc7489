import type { Post } from '../../db/rows.js';
import type { DeleteOptions } from '../../deletion/delete-content.js';
import { deleteOne } from '../../deletion/delete-one.js';
import type { MediaPolicy } from '../../deletion/outcome.js';
import type { PostType } from '../../site/post-types.js';
import type { Context, SchemaKit } from '../builder.js';
import { contentTypesOf } from '../content/post-objects.js';
import { globalId, parseId } from '../relay/global-id.js';
import { defineMutation, type InputBuilder, type ObjectBuilder } from '../relay/mutation.js';
import { lowerFirst, postTypeName, type Exposed } from '../type-names.js';
import { outcomeFields, outcomeInputs, type Reported } from './outcome.js';

type Deleted = Reported & { readonly post: Post };

interface Given {
  id: string;
  dryRun?: boolean | null;
  media?: MediaPolicy | null;
  reason?: string | null;
}

const FORCE = 'Deletes it for good, where otherwise it goes to the trash.';
const SHOP_TYPES = [
  { type: 'product', name: 'Product', field: 'product' },
  { type: 'product_variation', name: 'ProductVariation', field: 'variation' },
];

const idInput = (t: InputBuilder) => t.id({ required: true, description: 'Its global ID or its database ID.' });

async function run(context: Context, { id, dryRun, media, reason }: Given, options: DeleteOptions): Promise<Deleted> {
  const all = { ...options, dryRun: dryRun ?? false, media: media ?? undefined, reason };
  return { ...(await deleteOne(context, parseId(id, 'post'), all)), dryRun: all.dryRun };
}

const nodeField = (t: ObjectBuilder<Deleted>, name: string) =>
  t.field({
    type: name as 'Post',
    description: 'It as it is in the trash, or as it was last.',
    resolve: ({ post }) => post,
  });

const deletedIdField = (t: ObjectBuilder<Deleted>) =>
  t.id({ description: 'Its global ID.', resolve: ({ post }) => globalId('post', post.id) });

export function defineDeleteMutations(kit: SchemaKit): void {
  for (const type of contentTypesOf(kit.site)) if (type.name !== 'attachment') defineDeletePost(kit, type);
  defineDeleteMediaItem(kit);
  for (const { type, name, field } of SHOP_TYPES) {
    defineMutation(kit, `delete${name}`, {
      description: `Trashes a ${field}, or deletes it with the images that nothing else uses.`,
      input: (t) => ({ id: idInput(t), force: t.boolean({ description: FORCE }), ...outcomeInputs(kit, t) }),
      resolve: (input, context) => run(context, input, { type, force: input.force ?? false }),
      payload: (t) => ({ [field]: nodeField(t, name), ...outcomeFields(kit, t) }),
    });
  }
}

function defineDeletePost(kit: SchemaKit, type: Exposed<PostType>): void {
  const name = postTypeName(type);
  defineMutation(kit, `delete${name}`, {
    description: `Trashes a ${type.graphql.single}, or deletes it with the images that nothing else uses.`,
    input: (t) => ({
      id: idInput(t),
      forceDelete: t.boolean({ description: FORCE }),
      ignoreEditLock: t.boolean({ description: 'Goes ahead even if someone else has it open in an editor.' }),
      ...outcomeInputs(kit, t),
    }),
    resolve: (input, context) =>
      run(context, input, {
        type: type.name,
        force: input.forceDelete ?? false,
        respectEditLock: !input.ignoreEditLock,
      }),
    payload: (t) => ({
      deletedId: deletedIdField(t),
      [lowerFirst(name)]: nodeField(t, name),
      ...outcomeFields(kit, t),
    }),
  });
}

function defineDeleteMediaItem(kit: SchemaKit): void {
  defineMutation(kit, 'deleteMediaItem', {
    description: 'Deletes a media item that is not in use. It can be restored until its time for undo is over.',
    input: (t) => ({
      id: idInput(t),
      forceDelete: t.boolean({ description: 'Changes nothing: as in WordPress, media has no trash.' }),
      ignoreUses: t.boolean({
        description: 'Deletes it even if it is in use, and takes it out of featured images and galleries.',
      }),
      ...outcomeInputs(kit, t),
    }),
    resolve: (input, context) =>
      run(context, input, { type: 'attachment', force: true, ignoreUses: input.ignoreUses ?? false }),
    payload: (t) => ({ deletedId: deletedIdField(t), mediaItem: nodeField(t, 'MediaItem'), ...outcomeFields(kit, t) }),
  });
}
