import { LONGEST_SIDE } from '../../images/rendition.js';
import { attachmentOf } from '../../media/attachment.js';
import { loadPreview } from '../../media/previews.js';
import { renditionUrl } from '../../media/renditions/rendition-url.js';
import type { SchemaKit } from '../builder.js';
import { withoutNulls } from '../relay/nulls.js';

export function defineRenditionFields({ builder }: SchemaKit): void {
  const fit = builder.enumType('ImageFitEnum', {
    description: 'How an image is fitted to a width and a height.',
    values: {
      COVER: { value: 'cover', description: 'Fills the box, and crops around the centre.' },
      CONTAIN: {
        value: 'contain',
        description: 'Fits within the box, and pads it with transparency, or white in a JPEG.',
      },
      FILL: { value: 'fill', description: 'Stretches to the box.' },
      INSIDE: { value: 'inside', description: 'Keeps its shape, and is no larger than the box.' },
      OUTSIDE: { value: 'outside', description: 'Keeps its shape, and is no smaller than the box.' },
    } as const,
  });
  const format = builder.enumType('ImageFormatEnum', {
    description: 'The file format of a rendition.',
    values: {
      WEBP: { value: 'webp', description: 'Small, and quick to make.' },
      AVIF: { value: 'avif', description: 'Smaller still, and slower to make.' },
      JPEG: { value: 'jpeg', description: 'For any client. Transparency becomes white.' },
      PNG: { value: 'png', description: 'Lossless.' },
    } as const,
  });

  builder.objectFields('MediaItem', (t) => ({
    renditionUrl: t.string({
      description:
        'A signed address of the image in any size and format, made when first fetched. It is never enlarged. Null for other files.',
      args: {
        width: t.arg.int({ description: `From 1 to ${LONGEST_SIDE}. By default it follows from the height.` }),
        height: t.arg.int({ description: `From 1 to ${LONGEST_SIDE}. By default it follows from the width.` }),
        fit: t.arg({ type: fit, defaultValue: 'cover', description: 'Counts when both sides are given.' }),
        quality: t.arg.int({ description: 'From 1 to 100. By default 86 for WebP, 60 for AVIF and 82 for JPEG.' }),
        format: t.arg({ type: format, defaultValue: 'webp', description: 'The file format.' }),
      },
      resolve: async (post, args, context) =>
        renditionUrl(context, await attachmentOf(context, post), withoutNulls(args)),
    }),
    placeholder: t.string({
      description: 'A `data:` URL of the image at 16 pixels, to show blurred while it loads.',
      resolve: async ({ id }, _args, context) => (await loadPreview(context, id))?.placeholder,
    }),
    dominantColor: t.string({
      description: 'The colour that most of the image has, as `#rrggbb`.',
      resolve: async ({ id }, _args, context) => (await loadPreview(context, id))?.color,
    }),
  }));
}
