import type { InputShapeFromFields } from '@pothos/core';
import { updateMedia, type MediaInput } from '../../media/update-media.js';
import { uploadMedia } from '../../media/upload/upload-media.js';
import type { SchemaKit } from '../builder.js';
import { parseId } from '../relay/global-id.js';
import { defineMutation, type InputBuilder } from '../relay/mutation.js';
import { withoutNulls } from '../relay/nulls.js';
import { createFileScalar, fileOf } from './file-scalar.js';

export function defineSaveMediaItem(kit: SchemaKit): void {
  kit.builder.addScalarType('File', createFileScalar());
  const status = kit.builder.enumType('MediaItemStatusEnum', {
    description: 'The status of a media item.',
    values: {
      INHERIT: { value: 'inherit', description: 'As visible as its parent, and public if it has none.' },
      PRIVATE: { value: 'private', description: 'Listed only for those who may read private posts.' },
      AUTO_DRAFT: { value: 'auto-draft', description: 'Saved as INHERIT, as in WordPress.' },
      TRASH: { value: 'trash', description: 'In the trash. Only `deleteMediaItem` puts it there.' },
    },
  });

  const details = (t: InputBuilder) => ({
    title: t.string({ description: "The title. An upload's default is the title in the file, or its name." }),
    altText: t.string({ description: 'The text that stands in for the image. Markup is removed.' }),
    caption: t.string({ description: "The caption. An upload's default is the caption in the file." }),
    description: t.string({ description: 'The longer description.' }),
    parentId: t.id({ description: 'The post that it is attached to, or 0 for none.' }),
    authorId: t.id({ description: 'Its owner.' }),
    slug: t.string({ description: 'Its name in addresses.' }),
    status: t.field({ type: status, description: 'Its status.' }),
    date: t.string({ description: "Its date, in the site's time." }),
    dateGmt: t.string({ description: 'Its date, in UTC.' }),
    commentStatus: t.string({ description: '`open` or `closed`.' }),
    pingStatus: t.string({ description: '`open` or `closed`.' }),
  });

  function mediaInput(input: InputShapeFromFields<ReturnType<typeof details>>): MediaInput {
    const { parentId, authorId, ...rest } = withoutNulls(input);
    return {
      ...rest,
      parentId: parentId === undefined ? undefined : parseId(parentId, 'post'),
      authorId: authorId === undefined ? undefined : parseId(authorId, 'user'),
    };
  }

  defineMutation(kit, 'uploadMediaItem', {
    description: 'Adds a file to the media library, and makes its sizes if it is an image.',
    input: (t) => ({ file: t.field({ type: 'File', required: true, description: 'The file.' }), ...details(t) }),
    resolve: async ({ file, ...input }, context) => ({
      post: await uploadMedia(context, fileOf(file), mediaInput(input)),
    }),
    payload: (t) => ({
      mediaItem: t.field({ type: 'MediaItem', description: 'The new item.', resolve: ({ post }) => post }),
    }),
  });

  defineMutation(kit, 'updateMediaItem', {
    description: "Changes a media item's details. What is left out stays as it is.",
    input: (t) => ({ id: t.id({ required: true, description: 'Its global ID or database ID.' }), ...details(t) }),
    resolve: async ({ id, ...input }, context) => ({
      post: await updateMedia(context, parseId(id, 'post'), mediaInput(input)),
    }),
    payload: (t) => ({
      mediaItem: t.field({ type: 'MediaItem', description: 'The changed item.', resolve: ({ post }) => post }),
    }),
  });
}
