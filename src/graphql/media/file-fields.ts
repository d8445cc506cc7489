import type { Post } from '../../db/rows.js';
import { imageSource, isImage, sizesOf, srcSetOf } from '../../images/responsive.js';
import { baseName, UPLOADS_PATH } from '../../images/urls.js';
import { attachmentOf, type Attachment } from '../../media/attachment.js';
import { fileSizeOf, keyOfSize } from '../../media/file-facts.js';
import type { Context, SchemaKit } from '../builder.js';
import { asInt, mediaDetailsType } from './media-details.js';
import { sizeEnum } from './size-enum.js';

export function defineFileFields(kit: SchemaKit): void {
  const [sizeType, detailsType] = [sizeEnum(kit), mediaDetailsType(kit)];
  const sized =
    <Value>(
      fallback: string,
      read: (attachment: Attachment, size: string, context: Context) => Value | Promise<Value>,
    ) =>
    (post: Post, { size }: { size?: string | null }, context: Context): Promise<Value> =>
      attachmentOf(context, post).then((attachment) => read(attachment, size ?? fallback, context));

  kit.builder.objectFields('MediaItem', (t) => {
    const args = (fallback: string) => ({
      size: t.arg({ type: sizeType, description: `Which size. By default, ${fallback}.` }),
    });
    return {
      altText: t.string({
        description: 'The text that stands in for the image for someone who cannot see it.',
        resolve: async (post, _args, context) => (await attachmentOf(context, post)).alt,
      }),
      mimeType: t.string({
        description: 'The type of the file, such as `image/jpeg`.',
        resolve: (post) => post.mimeType || null,
      }),
      mediaType: t.string({ description: '`image` or `file`.', resolve: (post) => (isImage(post) ? 'image' : 'file') }),
      mediaItemUrl: t.string({
        description: 'The address of the file, whatever its type.',
        resolve: async (post, _args, context) => (await attachmentOf(context, post)).url || null,
      }),
      sourceUrl: t.string({
        description: 'The address of the image in a size, or of the whole image if it lacks that size.',
        args: args('the whole image'),
        resolve: sized('full', (image, size, { site }) => imageSource(site, image, size)?.url),
      }),
      srcSet: t.string({
        description: 'The `srcset` attribute for showing the image in a size.',
        args: args('medium'),
        resolve: sized('medium', (image, size, { site }) => {
          const source = imageSource(site, image, size);
          return source && srcSetOf(image, source);
        }),
      }),
      sizes: t.string({
        description: 'The `sizes` attribute for showing the image in a size.',
        args: args('medium'),
        resolve: sized('medium', (image, size, { site }) => sizesOf(imageSource(site, image, size) ?? { width: 0 })),
      }),
      file: t.string({
        description: 'The name of the file.',
        args: args('the attached file'),
        resolve: sized('full', (attachment, size) => baseName(keyOfSize(attachment, size)) || null),
      }),
      filePath: t.string({
        description: 'The path of the file, from `/wp-content/uploads/` on.',
        args: args('the attached file'),
        resolve: sized('full', (attachment, size) =>
          attachment.file ? UPLOADS_PATH + keyOfSize(attachment, size) : null,
        ),
      }),
      fileSize: t.int({
        description: 'The size of the file in bytes. Null from 2 GB on, which an Int cannot hold.',
        args: args('the attached file'),
        resolve: sized('full', (attachment, size, context) => fileSizeOf(context, attachment, size).then(asInt)),
      }),
      mediaDetails: t.field({
        type: detailsType,
        description: "The dimensions, the generated sizes and the camera's data.",
        async resolve(post, _args, context) {
          const attachment = await attachmentOf(context, post);
          return Object.keys(attachment.metadata.stored).length > 0 ? attachment : null;
        },
      }),
    };
  });
}
