import { buffer } from 'node:stream/consumers';
import pLimit from 'p-limit';
import { notFound, PressgateError } from '../errors.js';
import type { Dimensions } from '../images/dimensions.js';
import { makeSizes, type MadeSizes, type RunStep } from '../images/make-sizes.js';
import { defaultQuality, openPicture, type Picture } from '../images/picture.js';
import { makePreview, type Preview } from '../images/preview.js';
import { sizeRules } from '../images/size-rules.js';
import { perApp, type Scope } from '../store/scope.js';

const MOST_WAITING = 500;

// One limit bounds the images held in memory. The other bounds the threads, which one image may use all of.
const limits = perApp(({ config }) => ({
  images: pLimit(config.media.imageConcurrency),
  steps: pLimit(config.media.imageConcurrency),
}));

/** Works on one image when its turn comes. Whatever decodes or encodes goes through `run`. */
export function withImageTurn<Result>({ services }: Scope, work: (run: RunStep) => Promise<Result>): Promise<Result> {
  const { images, steps } = limits(services);
  if (images.pendingCount >= MOST_WAITING) {
    throw new PressgateError('UNAVAILABLE', 'Too many images are waiting. Try again shortly.', { retryAfter: 5 });
  }
  return images(() => work(steps));
}

/** The types of file that we can decode. */
export const DECODABLE = /^image[/](p?jpe?g|png|gif|webp|avif|hei[cf])$/;

export const isDecodable = (mimeType: string): boolean => DECODABLE.test(mimeType);

export async function openStoredPicture({ services, config }: Scope, key: string, run: RunStep): Promise<Picture> {
  const stream = key ? await services.storage.read(key) : undefined;
  if (!stream) throw notFound(`The file "${key}" is not in the storage.`);
  const bytes = await buffer(stream);
  return run(() => openPicture(bytes, config.media.maxMegapixels));
}

export interface Variants extends Omit<MadeSizes, 'reduced'> {
  readonly mimeType: string;
  readonly preview: Preview;
}

/** The site's sizes of an image, its preview, and a copy of the whole if its dimensions are given. */
export async function makeVariants(
  scope: Scope,
  picture: Picture,
  run: RunStep,
  whole?: Dimensions,
): Promise<Variants> {
  const { hooks, site } = scope;
  const mimeType = `image/${picture.format}`;
  const { width, height } = picture;
  const rules = await hooks.applyFilters(scope, 'intermediate_image_sizes_advanced', sizeRules(site), width, height);
  const quality = await hooks.applyFilters(scope, 'wp_editor_set_quality', defaultQuality(picture.format), mimeType);
  const { reduced, ...made } = await makeSizes(picture, { rules, whole, quality }, run);
  return { ...made, mimeType, preview: await run(() => makePreview(reduced)) };
}
