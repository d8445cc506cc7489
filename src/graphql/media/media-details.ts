import { asList, asRecord, asText, type PhpRecord } from '../../formats/php.js';
import type { SizeFile } from '../../images/metadata.js';
import { baseName, siblingKey, siblingUrl, UPLOADS_PATH } from '../../images/urls.js';
import type { Attachment } from '../../media/attachment.js';
import { fileSizeOf } from '../../media/file-facts.js';
import { perSchema } from '../builder.js';
import { NULLABLE_ITEMS, OPTIONAL_ITEMS } from '../relay/nulls.js';
import { sizeEnum } from './size-enum.js';

const sizeType = perSchema(({ builder }) =>
  builder.objectRef<SizeFile & { of: Attachment }>('MediaSize').implement({
    description: 'One generated size of an image.',
    fields: (t) => ({
      name: t.exposeString('name', { description: 'The name of the size, such as `medium_large`.' }),
      file: t.exposeString('file', { description: 'The name of its file.' }),
      filePath: t.string({
        description: 'The path of its file, from `/wp-content/uploads/` on.',
        resolve: ({ of, file }) => UPLOADS_PATH + siblingKey(of.file, file),
      }),
      width: t.string({ description: 'In pixels.', resolve: ({ width }) => String(width) }),
      height: t.string({ description: 'In pixels.', resolve: ({ height }) => String(height) }),
      mimeType: t.string({ description: 'The type of its file.', resolve: ({ mimeType }) => mimeType || null }),
      fileSize: t.int({
        description: 'In bytes.',
        resolve: ({ of, name }, _args, context) => fileSizeOf(context, of, name),
      }),
      sourceUrl: t.string({
        description: 'The address of its file.',
        resolve: ({ of, file }) => siblingUrl(of.url, file),
      }),
    }),
  }),
);

const metaType = perSchema(({ builder }) =>
  builder.objectRef<PhpRecord>('MediaItemMeta').implement({
    description: "What an image's EXIF and IPTC data said when it was uploaded.",
    fields(t) {
      const text = (key: string, description: string) =>
        t.string({ description, resolve: (meta) => (key in meta ? asText(meta[key]) : null) });
      const numberAt = (meta: PhpRecord, key: string): number | null =>
        key in meta ? Number(asText(meta[key])) || 0 : null;
      const integerAt = (meta: PhpRecord, key: string): number | null => asInt(numberAt(meta, key));
      return {
        title: text('title', 'The title or headline.'),
        caption: text('caption', 'The caption.'),
        credit: text('credit', 'Who is credited with it.'),
        copyright: text('copyright', 'The copyright notice.'),
        camera: text('camera', "The camera's model."),
        orientation: text('orientation', 'The EXIF orientation of the attached file. 0 if it has none.'),
        aperture: t.float({ description: 'The f-number.', resolve: (meta) => numberAt(meta, 'aperture') }),
        iso: t.int({ description: 'The ISO speed.', resolve: (meta) => integerAt(meta, 'iso') }),
        focalLength: t.float({
          description: 'In millimetres.',
          resolve: (meta) => numberAt(meta, 'focal_length') || null,
        }),
        shutterSpeed: t.float({
          description: 'In seconds.',
          resolve: (meta) => numberAt(meta, 'shutter_speed') || null,
        }),
        createdTimestamp: t.int({
          description: 'When it was taken, in seconds since 1970.',
          resolve: (meta) => integerAt(meta, 'created_timestamp') || null,
        }),
        keywords: t.stringList({
          description: 'The keywords.',
          nullable: NULLABLE_ITEMS,
          resolve: (meta) => orNull(asList(meta.keywords).map(asText)),
        }),
      };
    },
  }),
);

export const mediaDetailsType = perSchema((kit) => {
  const [names, size, meta] = [sizeEnum(kit), sizeType(kit), metaType(kit)];
  return kit.builder.objectRef<Attachment>('MediaDetails').implement({
    description: "The stored facts about a media item's files.",
    fields: (t) => ({
      width: t.int({ description: 'In pixels.', resolve: ({ metadata }) => metadata.width || null }),
      height: t.int({ description: 'In pixels.', resolve: ({ metadata }) => metadata.height || null }),
      file: t.string({
        description: "The name of the image's file.",
        resolve: ({ metadata }) => baseName(metadata.file) || null,
      }),
      filePath: t.string({
        description: "The path of the image's file, from `/wp-content/uploads/` on.",
        resolve: ({ metadata }) => (metadata.file ? UPLOADS_PATH + metadata.file : null),
      }),
      meta: t.field({
        type: meta,
        description: 'What the file said of itself.',
        resolve: ({ metadata: { stored } }) => (stored.image_meta ? asRecord(stored.image_meta) : null),
      }),
      sizes: t.field({
        type: [size],
        nullable: NULLABLE_ITEMS,
        description: 'The generated sizes.',
        args: {
          include: t.arg({ type: [names], required: OPTIONAL_ITEMS, description: 'Only these.' }),
          exclude: t.arg({ type: [names], required: OPTIONAL_ITEMS, description: 'All but these.' }),
        },
        resolve: (of, { include, exclude }) =>
          orNull(
            of.metadata.sizes
              .filter(({ name }) => (!include?.length || include.includes(name)) && !exclude?.includes(name))
              .map((file) => ({ ...file, of })),
          ),
      }),
    }),
  });
});

/** WPGraphQL gives null for an empty list here. */
const orNull = <Item>(list: Item[]): Item[] | null => (list.length > 0 ? list : null);

/** Null for what GraphQL's Int cannot hold, such as the size of a long video. */
export function asInt(value: number | null | undefined): number | null {
  return value != null && Math.abs(value) < 2 ** 31 ? Math.trunc(value) : null;
}
