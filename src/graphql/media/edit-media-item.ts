import { badInput } from '../../errors.js';
import type { ImageEdit } from '../../images/edits.js';
import { editImage, restoreImage } from '../../media/edit-image.js';
import type { SchemaKit } from '../builder.js';
import { parseId } from '../relay/global-id.js';
import { defineMutation } from '../relay/mutation.js';
import { withoutNulls } from '../relay/nulls.js';

export function defineEditMediaItem(kit: SchemaKit): void {
  const { builder } = kit;
  const crop = builder.inputType('ImageCropInput', {
    description: 'A rectangle of an image, in pixels.',
    fields: (t) => ({
      x: t.int({ required: true, description: 'From the left edge.' }),
      y: t.int({ required: true, description: 'From the top edge.' }),
      width: t.int({ required: true, description: 'Its width.' }),
      height: t.int({ required: true, description: 'Its height.' }),
    }),
  });
  const scale = builder.inputType('ImageScaleInput', {
    description: 'A box that an image is shrunk to fit, keeping its shape.',
    fields: (t) => ({
      width: t.int({ description: 'The most pixels across.' }),
      height: t.int({ description: 'The most pixels down.' }),
    }),
  });
  const flip = builder.enumType('ImageFlipEnum', {
    description: 'Which way an image is mirrored.',
    values: {
      HORIZONTAL: { value: 'horizontal', description: 'Left becomes right.' },
      VERTICAL: { value: 'vertical', description: 'Top becomes bottom.' },
    } as const,
  });
  const edit = builder.inputType('ImageEditInput', {
    description: 'One change to an image. Give exactly one of its fields.',
    fields: (t) => ({
      crop: t.field({ type: crop, description: 'Keeps this rectangle.' }),
      rotate: t.int({ description: 'Turns it clockwise by a multiple of 90 degrees.' }),
      flip: t.field({ type: flip, description: 'Mirrors it.' }),
      scale: t.field({ type: scale, description: 'Shrinks it.' }),
    }),
  });

  defineMutation(kit, 'editMediaItem', {
    description: 'Crops, rotates, flips or scales an image, or restores it. Its earlier files stay at their addresses.',
    input: (t) => ({
      id: t.id({ required: true, description: 'Its global ID or database ID.' }),
      edits: t.field({ type: [edit], description: 'The changes, each applied to the result of the one before.' }),
      restore: t.boolean({ description: 'Goes back to the image before its first edit.' }),
    }),
    async resolve(input, context) {
      const { id, edits, restore = false } = withoutNulls(input);
      if (restore === Boolean(edits)) throw badInput('Give either "edits" or "restore: true".');
      if (!edits) return { post: await restoreImage(context, parseId(id, 'post')) };
      if (edits.some((given) => Object.keys(given).length !== 1)) {
        throw badInput('Each edit is exactly one of crop, rotate, flip and scale. List several to combine them.');
      }
      return { post: await editImage(context, parseId(id, 'post'), edits as ImageEdit[]) };
    },
    payload: (t) => ({
      mediaItem: t.field({ type: 'MediaItem', description: 'The changed item.', resolve: ({ post }) => post }),
    }),
  });
}
