import type { PhpRecord } from '../../formats/php.js';
import { resizedDimensions, type Dimensions } from '../../images/dimensions.js';
import { readImageMeta, type ImageMeta } from '../../images/image-meta.js';
import { canCopyWhole, isHeic, openPicture, type Picture } from '../../images/picture.js';
import { baseName } from '../../images/urls.js';
import type { Scope } from '../../store/scope.js';
import type { NewFile } from '../file-claims.js';
import { makeVariants, withImageTurn, type Variants } from '../image-work.js';
import { sizeFiles, storedSizes, type KeyParts } from '../size-files.js';

export interface PreparedImage extends Dimensions {
  readonly variants: Variants;
  readonly imageMeta: ImageMeta;
  /** What the name of the whole copy ends in, if there is one. */
  readonly suffix: string;
  readonly isConverted: boolean;
}

/** Where an upload's files go, and what is stored about them. */
export interface Layout {
  readonly files: readonly NewFile[];
  readonly attachedFile: string;
  readonly metadata: PhpRecord;
}

/** Does all of an upload's pixel work. Nothing has a name yet, so a refusal leaves nothing behind. */
export function prepareImage(scope: Scope, path: string): Promise<PreparedImage> {
  return withImageTurn(scope, async (run) => {
    const picture = await run(() => openPicture(path, scope.config.media.maxMegapixels));
    const { width, height, header } = picture;
    const mayCopy = canCopyWhole(picture, scope.config.media.maxMegapixels);
    const scaled = mayCopy ? await scaledDimensions(scope, picture) : undefined;
    const isTurned = mayCopy && (header.orientation ?? 1) > 1;
    const isConverted = isHeic(header);
    const whole = scaled ?? (isTurned || isConverted ? { width, height } : undefined);

    const read = await scope.hooks.applyFilters(scope, 'wp_read_image_metadata', readImageMeta(header), path);
    return {
      ...(whole ?? { width, height }),
      variants: await makeVariants(scope, picture, run, whole),
      imageMeta: isTurned ? { ...read, orientation: '1' } : read,
      suffix: scaled ? '-scaled' : isTurned ? '-rotated' : '',
      isConverted,
    };
  });
}

async function scaledDimensions(scope: Scope, picture: Picture): Promise<Dimensions | undefined> {
  const { bigImageThreshold } = scope.config.media;
  const { width, height } = picture;
  const side = await scope.hooks.applyFilters(scope, 'big_image_size_threshold', bigImageThreshold, width, height);
  return resizedDimensions(picture, { width: side, height: side, crop: false });
}

export function layOut(name: KeyParts, upload: { path: string; size: number }, image?: PreparedImage): Layout {
  const original = { key: name.stem + name.extension, content: upload };
  if (!image) return { files: [original], attachedFile: original.key, metadata: { filesize: upload.size } };

  const extension = image.isConverted ? '.jpg' : name.extension;
  const { files, sizes } = sizeFiles({ stem: name.stem, extension }, image.variants);
  const { whole } = image.variants;
  const copy = whole && { key: name.stem + image.suffix + extension, content: whole.bytes };
  const attachedFile = (copy ?? original).key;
  return {
    files: [original, ...(copy ? [copy] : []), ...files],
    attachedFile,
    metadata: {
      width: image.width,
      height: image.height,
      file: attachedFile,
      filesize: copy?.content.length ?? upload.size,
      sizes: storedSizes(sizes),
      image_meta: image.imageMeta,
      ...(copy && { original_image: baseName(original.key) }),
    },
  };
}
