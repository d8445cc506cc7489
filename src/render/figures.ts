import type { Shortcode } from '../formats/shortcodes.js';
import { sizesOf, srcSetOf, type ImageFiles, type ImageSource } from '../images/responsive.js';
import { attributesHtml, escapeUrl, splitHtml, stripTags, tagName } from './html.js';
import { texturize } from './typography.js';

const className = (text: string): string => text.replace(/[^\w-]/g, '');

/** `[caption]`: an image, linked or not, and then its caption. Old posts have the caption as an attribute. */
export function captionHtml({ attributes }: Shortcode, content: string): string {
  const { media, caption } =
    attributes.caption === undefined ? splitAfterImage(content) : { media: content, caption: attributes.caption };
  const width = Number.parseInt(attributes.width ?? '');
  if (!(width > 0) || caption === '') return media;

  const id = className(attributes.id ?? '') || undefined;
  const captionId = className(attributes.caption_id ?? '') || (id && `caption-${id.replaceAll('_', '-')}`);
  const figure = attributesHtml({
    id,
    'aria-describedby': captionId,
    style: `width: ${width}px`,
    class: `wp-caption ${attributes.align ?? 'alignnone'} ${attributes.class ?? ''}`.trim(),
  });
  const label = attributesHtml({ id: captionId, class: 'wp-caption-text' });
  return `<figure${figure}>${media}<figcaption${label}>${caption}</figcaption></figure>`;
}

function splitAfterImage(content: string): { media: string; caption: string } {
  const pieces = splitHtml(content);
  const image = pieces.findIndex((piece, index) => index % 2 === 1 && tagName(piece) === 'img');
  if (image === -1) return { media: content, caption: '' };
  const adjoins = (step: number, name: string): boolean =>
    pieces[image + step]?.trim() === '' && tagName(pieces[image + 2 * step] ?? '') === name;
  const start = adjoins(-1, 'a') ? image - 2 : image;
  const end = (adjoins(1, '/a') ? image + 2 : image) + 1;
  return {
    media: pieces.slice(start, end).join(''),
    caption: [...pieces.slice(0, start), ...pieces.slice(end)].join('').trim(),
  };
}

export interface GalleryItem {
  readonly id: number;
  readonly image: ImageFiles & { readonly alt: string };
  readonly source: ImageSource;
  readonly caption: string;
  readonly link: string | undefined;
}

export interface Gallery {
  /** Its place among the galleries of the text, from 1. */
  readonly number: number;
  readonly postId: number;
  readonly columns: number;
  readonly size: string;
}

export function galleryHtml({ number, postId, columns, size }: Gallery, items: readonly GalleryItem[]): string {
  if (items.length === 0) return '';
  const classes = `gallery galleryid-${postId} gallery-columns-${columns} gallery-size-${className(size)}`;
  const figures = items.map((item) => galleryFigure(item, `gallery-${number}-${item.id}`, className(size)));
  return `<div id="gallery-${number}" class="${classes}">${figures.join('')}\n</div>\n`;
}

function galleryFigure({ image, source, caption, link }: GalleryItem, captionId: string, size: string): string {
  const hasCaption = caption.trim() !== '';
  const srcset = srcSetOf(image, source);
  const img = `<img${attributesHtml({
    width: source.width || undefined,
    height: source.height || undefined,
    src: source.url,
    class: `attachment-${size} size-${size}`,
    alt: stripTags(image.alt).trim(),
    'aria-describedby': hasCaption ? captionId : undefined,
    srcset,
    sizes: srcset && sizesOf(source),
  })} />`;
  const shape = image.metadata.height > image.metadata.width ? 'portrait' : 'landscape';
  const icon = `<div class="gallery-icon ${shape}">${link ? `<a href="${escapeUrl(link)}">${img}</a>` : img}</div>`;
  const label = `\n<figcaption class="wp-caption-text gallery-caption" id="${captionId}">${texturize(caption)}</figcaption>`;
  return `\n<figure class="gallery-item">${icon}${hasCaption ? label : ''}</figure>`;
}
