import type { Site } from '../site/site.js';
import { fitWithin, sameShape, type Dimensions } from './dimensions.js';
import type { AttachmentMetadata, SizeFile } from './metadata.js';
import { sizeRule } from './size-rules.js';
import { baseName, escapePath, folderOf, keyOfUrl, siblingUrl } from './urls.js';

/** What these functions need of an attachment. */
export interface ImageFiles {
  /** The address of the attached file. */
  readonly url: string;
  readonly mimeType: string;
  readonly metadata: AttachmentMetadata;
}

/** An address, and the dimensions to show it at. They are 0 where unknown. */
export interface ImageSource extends Dimensions {
  readonly url: string;
}

const WIDEST_CANDIDATE = 2048;
const EDIT_MARK = /-e\d{13}/;

export const isImage = ({ mimeType }: Pick<ImageFiles, 'mimeType'>): boolean => mimeType.startsWith('image/');

export const findSize = ({ metadata }: Pick<ImageFiles, 'metadata'>, name: string): SizeFile | undefined =>
  metadata.sizes.find((size) => size.name === name);

/** The file of a named size, or else the whole image. Other files have one only if they have a preview, as PDFs may. */
export function imageSource(site: Site, image: ImageFiles, size = 'full'): ImageSource | undefined {
  const file = findSize(image, size) ?? (isImage(image) ? undefined : findSize(image, 'full'));
  if (!image.url || (!file && !isImage(image))) return undefined;
  const { width, height } = fitWithin(file ?? image.metadata, sizeRule(site, size) ?? { width: 0, height: 0 });
  return { url: file ? siblingUrl(image.url, file.file) : image.url, width, height };
}

/** The dimensions of the file that an address names, if it is one of this image's. */
export function dimensionsAt(image: ImageFiles, url: string): Dimensions | undefined {
  const name = baseName(pathOf(url));
  const file = [image.metadata, ...image.metadata.sizes].find((candidate) => baseName(candidate.file) === name);
  return file && { width: file.width, height: file.height };
}

/** The `srcset` for showing `source`: the files of the same shape, its own first. There is none with fewer than two. */
export function srcSetOf(image: ImageFiles, source: ImageSource): string | undefined {
  const { metadata } = image;
  if (metadata.sizes.length === 0 || !metadata.file || source.width < 1) return undefined;
  // A GIF's sizes are stills, so they are never mixed with the whole file, which may move.
  const isGif = findSize(image, 'thumbnail')?.mimeType === 'image/gif';
  const whole = { width: metadata.width, height: metadata.height, file: baseName(metadata.file) };
  const files = isGif ? metadata.sizes : [...metadata.sizes, whole];

  const path = pathOf(source.url);
  const folder = folderOf(metadata.file).split('/').slice(-3).join('/');
  const own = files.find(({ file }) => path.endsWith(file) && `/${path}`.endsWith(`/${folder}${file}`));
  if (!own) return undefined;

  const edit = EDIT_MARK.exec(baseName(path))?.[0] ?? '';
  const byWidth = new Map<number, string>(sameShape(source, own) ? [[own.width, own.file]] : []);
  for (const candidate of files) {
    const offered = candidate === own || (candidate.width <= WIDEST_CANDIDATE && candidate.file.includes(edit));
    if (offered && sameShape(source, candidate)) byWidth.set(candidate.width, candidate.file);
  }
  if (byWidth.size < 2) return undefined;
  const base = folderOf(image.url);
  const candidates: string[] = [];
  for (const [width, file] of byWidth) {
    const url = base + escapePath(file);
    candidates.push(`${base.includes(' ') || file.includes(' ') ? url.replaceAll(' ', '%20') : url} ${width}w`);
  }
  return candidates.join(', ');
}

/** The `sizes` attribute for an image shown at this width. */
export const sizesOf = ({ width }: Pick<Dimensions, 'width'>): string | undefined =>
  width > 0 ? `(max-width: ${width}px) 100vw, ${width}px` : undefined;

const pathOf = (url: string): string => keyOfUrl(url) ?? url.replace(/[?#].*/s, '');
