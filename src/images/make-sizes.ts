import type { Sharp } from 'sharp';
import { resizedDimensions, type Dimensions, type SizeRule } from './dimensions.js';
import { encode, isAnimated, transform, type EncodedImage, type Picture } from './picture.js';
import type { SizeRules } from './size-rules.js';

/** Runs one step of pixel work when a thread is free for it. */
export type RunStep = <Result>(step: () => Promise<Result>) => Promise<Result>;

export interface SizeOrder {
  readonly rules: SizeRules;
  /** The dimensions of a copy of the whole image, if one is wanted. */
  readonly whole?: Dimensions;
  readonly quality: number;
}

export interface MadeSizes {
  readonly sizes: readonly (EncodedImage & { readonly name: string })[];
  readonly whole?: EncodedImage;
  /** The image at the least size that it was held in, for making something tiny. */
  readonly reduced: Picture;
}

interface Target extends Dimensions {
  readonly crop: SizeRule['crop'];
}

const MOST_PIXELS_HELD = 16e6;

/**
 * Makes WordPress's sizes of an image. Decoding costs more than all else, so the file is decoded once, to the largest
 * size needed. Small sizes come from a second copy that still has twice their pixels each way.
 */
export async function makeSizes(picture: Picture, order: SizeOrder, run: RunStep): Promise<MadeSizes> {
  const targets = Object.entries(order.rules).flatMap(([name, rule]) => {
    const size = resizedDimensions(picture, rule);
    return size ? [{ name, ...size, crop: rule.crop }] : [];
  });
  const whole = order.whole && { ...order.whole, crop: false };
  const scaleOf = (target: Dimensions): number =>
    Math.max(target.width / picture.width, target.height / picture.height);

  async function reduce(source: Picture, scale: number): Promise<Picture> {
    const size = { width: Math.ceil(picture.width * scale), height: Math.ceil(picture.height * scale), crop: false };
    if (scale === 0 || size.width * size.height > MOST_PIXELS_HELD) return source;
    // Where the whole copy is the largest, it is then saved without a second resampling.
    const exact = whole && scaleOf(whole) === scale ? whole : size;
    return run(() => transform(source, (image) => resize(image, exact)));
  }
  const save = (image: Sharp, target: Target): Promise<EncodedImage> =>
    run(() => encode(resize(image, target), picture.format, order.quality, picture.header.isPalette));

  const largest = Math.max(0, ...[...targets, ...(whole ? [whole] : [])].map(scaleOf));
  const large = await reduce(picture, largest);
  const isSmall = (target: Target): boolean => scaleOf(target) <= largest / 4;
  const reducing = reduce(large, 2 * Math.max(0, ...targets.filter(isSmall).map(scaleOf)));

  const [reduced, copy, ...sizes] = await Promise.all([
    reducing,
    whole && save(isAnimated(picture) ? picture.read({ animated: true }) : large.read(), whole),
    ...targets.map(async (target) => {
      const source = isSmall(target) ? await reducing : large;
      return { name: target.name, ...(await save(source.read(), target)) };
    }),
  ]);
  return { sizes, whole: copy, reduced };
}

function resize(image: Sharp, { width, height, crop }: Target): Sharp {
  if (!crop) return image.resize(width, height, { fit: 'fill' });
  const edges = crop === true ? [] : crop.filter((edge) => edge !== 'center');
  return image.resize(width, height, { fit: 'cover', position: edges.join(' ') || 'centre' });
}
