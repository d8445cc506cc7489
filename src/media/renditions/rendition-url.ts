import { createHmac, timingSafeEqual } from 'node:crypto';
import { PressgateError } from '../../errors.js';
import { defaultQuality, type ImageFormat } from '../../images/picture.js';
import { checkRendition, type RenditionSpec } from '../../images/rendition.js';
import { uploadUrl } from '../../images/urls.js';
import type { Scope } from '../../store/scope.js';
import type { Attachment } from '../attachment.js';
import { isDecodable } from '../image-work.js';

/** One rendition of one file. After an edit an attachment has another file, and so other renditions. */
export interface RenditionRequest extends RenditionSpec {
  readonly id: number;
  readonly file: string;
  readonly signature: string;
}

const PARAMETER = 'rendition';

/** The attached file's own address with a query, so that a page that uses a rendition counts as using the image. */
export function renditionUrl(scope: Scope, attachment: Attachment, wanted: Partial<RenditionSpec>): string | undefined {
  checkRendition(wanted);
  const { id, file, mimeType } = attachment;
  if (!file || !isDecodable(mimeType)) return undefined;
  const { width = 0, height = 0, fit = 'cover', format = 'webp', quality = defaultQuality(format) } = wanted;
  // Settings that make no difference must not make different files.
  const recipe = [id, width, height, width && height ? fit : 'inside', isLossless(format) ? 100 : quality, format].join(
    '-',
  );
  return `${uploadUrl(scope.config.publicUrl, file).replaceAll(' ', '%20')}?${PARAMETER}=${recipe}-${sign(scope, file, recipe)}`;
}

const isLossless = (format: ImageFormat): boolean => format === 'png' || format === 'gif';

/** What an address asks for, if it asks for a rendition. One that we did not sign is refused. */
export function parseRendition(scope: Scope, file: string, query: URLSearchParams): RenditionRequest | undefined {
  const given = query.get(PARAMETER);
  if (given === null) return undefined;
  const [, recipe = '', signature = ''] = /^(.+)-([0-9a-f]{32})$/.exec(given) ?? [];
  if (!signature || !timingSafeEqual(Buffer.from(signature), Buffer.from(sign(scope, file, recipe)))) {
    throw new PressgateError(
      'FORBIDDEN',
      'The signature does not match this rendition. Get its address from MediaItem.renditionUrl.',
    );
  }
  const [id, width, height, fit, quality, format] = recipe.split('-');
  const numbers = { id: Number(id), width: Number(width), height: Number(height), quality: Number(quality) };
  return { ...numbers, fit: fit as RenditionSpec['fit'], format: format as ImageFormat, file, signature };
}

const sign = ({ services }: Scope, file: string, recipe: string): string =>
  createHmac('sha256', `rendition:${services.secret}`).update(`${recipe}/${file}`).digest('hex').slice(0, 32);
