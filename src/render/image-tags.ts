import { dimensionsAt, sizesOf, srcSetOf, type ImageFiles } from '../images/responsive.js';
import { attributesHtml, attributesOf, MARKUP, withAttribute } from './html.js';

const idIn = (classes: string | undefined): number | undefined => {
  const id = /(?:^|\s)wp-image-(\d{1,15})(?:\s|$)/.exec(classes ?? '')?.[1];
  return id === undefined ? undefined : Number(id);
};

/** The attachments that `completeImages` needs for this HTML. */
export function imageIdsIn(html: string): number[] {
  return [...new Set(Array.from(html.matchAll(/wp-image-(\d{1,15})(?!\d)/g), (match) => Number(match[1])))];
}

/** Gives each image its dimensions, `srcset` and `sizes` where it has none, and has images and frames load lazily. */
export function completeImages(html: string, images: ReadonlyMap<number, ImageFiles>): string {
  if (!html.includes('<img') && !html.includes('<iframe')) return html;
  return html.replace(MARKUP, (tag) => {
    if (!tag.endsWith('>')) return tag;
    if (/^<img\s/.test(tag)) return completeImage(tag, images);
    return /^<iframe\s/.test(tag) && canBeLazy(attributesOf(tag)) ? `<iframe loading="lazy"${tag.slice(7)}` : tag;
  });
}

// Without dimensions, a late image would move the page.
const canBeLazy = (given: ReadonlyMap<string, unknown>): boolean =>
  given.has('src') && given.has('width') && given.has('height') && !given.has('loading');

function completeImage(tag: string, images: ReadonlyMap<number, ImageFiles>): string {
  const given = attributesOf(tag);
  const url = given.get('src');
  if (!url) return tag;
  const image = images.get(idIn(given.get('class')) ?? 0);
  const file = image && dimensionsAt(image, url);

  const added = file?.width && !given.has('width') && !given.has('height') ? file : undefined;
  if (added) given.set('width', String(added.width)).set('height', String(added.height));
  const stated = {
    width: Number.parseInt(given.get('width') ?? ''),
    height: Number.parseInt(given.get('height') ?? ''),
  };
  const shown = stated.width > 0 && stated.height > 0 ? stated : file;
  const srcset = image && shown && !given.has('srcset') ? srcSetOf(image, { url, ...shown }) : undefined;

  const isLazy = canBeLazy(given);
  const auto = isLazy || given.get('loading') === 'lazy' ? 'auto, ' : '';
  const ownSizes = given.get('sizes');
  const base = auto && ownSizes && !ownSizes.startsWith('auto') ? withAttribute(tag, 'sizes', auto + ownSizes) : tag;
  const first = attributesHtml({
    loading: isLazy ? 'lazy' : undefined,
    decoding: given.has('decoding') ? undefined : 'async',
    width: added?.width,
    height: added?.height,
  });
  if (!srcset || !shown) return `<img${first}${base.slice(4)}`;
  const last = attributesHtml({ srcset, sizes: ownSizes === undefined ? `${auto}${sizesOf(shown)}` : undefined });
  return `<img${first}${base.slice(4, base.endsWith('/>') ? -2 : -1).trimEnd()}${last} />`;
}
