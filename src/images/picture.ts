import type { Metadata, Sharp } from 'sharp';
import { badInput, messageOf, PressgateError } from '../errors.js';
import type { Dimensions } from './dimensions.js';
import { heicToJpeg } from './heic.js';
import { loadSharp } from './load-sharp.js';

const IMAGE_FORMATS = ['jpeg', 'png', 'gif', 'webp', 'avif'] as const;
export type ImageFormat = (typeof IMAGE_FORMATS)[number];

/** An image that can be read any number of times. Its dimensions and pixels are upright. */
export interface Picture extends Dimensions {
  /** What copies of it are saved as. */
  readonly format: ImageFormat;
  /** The facts of the file that it came from. */
  readonly header: Metadata;
  /** Starts a pipeline, whose output has no EXIF, IPTC or XMP, and so no GPS position. */
  read(options?: { animated?: boolean; srgb?: boolean }): Sharp;
}

export interface EncodedImage extends Dimensions {
  readonly bytes: Buffer;
}

// Display P3 and Adobe RGB take about 600 bytes. A far larger profile would outweigh a thumbnail.
const LARGEST_KEPT_PROFILE = 16_384;

/** Reads only the header, except of a HEIC file, which is decoded here. */
export async function openPicture(file: string | Buffer, maxMegapixels: number): Promise<Picture> {
  const sharp = await loadSharp();
  const header = await decoding(() => sharp(file, { limitInputPixels: false }).metadata());
  const { width, height } = header.autoOrient;
  if (width * height > maxMegapixels * 1e6) {
    const size = `${width}×${height} pixels, over the limit of ${maxMegapixels} megapixels`;
    throw new PressgateError('LIMIT_EXCEEDED', `The image is ${size}. Scale it down, or raise media.maxMegapixels.`);
  }
  const format = header.format === 'heif' ? (isHeic(header) ? 'jpeg' : 'avif') : header.format;
  if (!isImageFormat(format)) throw badInput(`A ${format.toUpperCase()} image cannot be resized or edited.`);

  const input = isHeic(header) ? await decoding(() => heicToJpeg(file, header)) : file;
  return { width, height, format, header, read: await reader(input, header) };
}

export const isHeic = (header: Metadata): boolean => header.format === 'heif' && header.compression !== 'av1';

export const isAnimated = ({ header, format }: Picture): boolean =>
  (header.pages ?? 1) > 1 && ['gif', 'webp'].includes(format);

/** The copy of an animation is held in memory with all of its frames, and sharp cannot turn one on its side. */
export function canCopyWhole(picture: Picture, maxMegapixels: number): boolean {
  const { pages = 1, orientation = 1 } = picture.header;
  return !isAnimated(picture) || (orientation < 5 && picture.width * picture.height * pages <= maxMegapixels * 1e6);
}

const isImageFormat = (format: string): format is ImageFormat => IMAGE_FORMATS.some((known) => known === format);

/** Keeping an RGB profile keeps colours that sRGB lacks. CMYK and the rest are converted to sRGB. */
async function reader(input: string | Buffer, { icc, space }: Metadata): Promise<Picture['read']> {
  const sharp = await loadSharp();
  const keepsProfile = icc && icc.length <= LARGEST_KEPT_PROFILE && space === 'srgb';
  return ({ animated = false, srgb = false } = {}) => {
    // Many cameras' files draw warnings from the decoder, and are whole all the same.
    const image = sharp(input, { autoOrient: true, failOn: 'error', limitInputPixels: false, animated });
    return keepsProfile && !srgb ? image.keepIccProfile() : image;
  };
}

/** Runs a step and holds its result in memory, losing nothing, for further steps to start from. */
export async function transform(picture: Picture, step: (image: Sharp) => Sharp): Promise<Picture> {
  const { bytes, width, height } = await finish(step(picture.read()).tiff({ compression: 'none', predictor: 'none' }));
  return { ...picture, width, height, read: await reader(bytes, picture.header) };
}

export function encode(image: Sharp, format: ImageFormat, quality: number, palette = false): Promise<EncodedImage> {
  switch (format) {
    case 'jpeg':
      return finish(image.flatten({ background: '#fff' }).jpeg({ quality }));
    case 'png':
      return finish(image.png(palette ? { palette, effort: 3 } : { adaptiveFiltering: true }));
    case 'gif':
      return finish(image.gif({ effort: 3 }));
    case 'webp':
      return finish(image.webp({ quality }));
    case 'avif':
      return finish(image.avif({ quality, effort: 2 }));
  }
}

/** WordPress's own for JPEG and WebP. AVIF looks as good at a lower number. */
export const defaultQuality = (format: ImageFormat): number => (format === 'webp' ? 86 : format === 'avif' ? 60 : 82);

export async function finish(image: Sharp): Promise<EncodedImage> {
  const { data, info } = await decoding(() => image.toBuffer({ resolveWithObject: true }));
  return { bytes: data, width: info.width, height: info.pageHeight ?? info.height };
}

async function decoding<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    // The decoder may quote the path of our temporary file.
    const cause = messageOf(error)
      .split('\n')[0]
      ?.replace(/\S*[/\\]\S+:? ?/g, '')
      .replace(/[:\s]+$/, '');
    throw badInput(`The image is truncated or damaged (${cause}). Check the file, and send it again.`);
  }
}
