import { fill, h, icon } from './dom.js';
import { localUrl } from './format.js';

export const THUMBNAIL = /* GraphQL */ `
  fragment AdminThumbnail on MediaItem {
    file
    sourceUrl
    dominantColor
    renditionUrl(width: 480, height: 360, quality: 75)
  }
`;

/** The image over its dominant colour, or an icon for a file that is none or is missing. */
export function thumbnail(item) {
  const frame = h('span.thumbnail');
  const src = localUrl(item?.renditionUrl ?? item?.sourceUrl);
  function showIcon(name, label) {
    frame.style.background = '';
    return fill(frame, icon(name), h('span', {}, label));
  }
  if (!src) return showIcon('file', item?.file?.split('.').at(-1).toUpperCase());
  frame.style.background = item.dominantColor ?? '';
  const onload = () => (frame.style.background = '');
  return fill(frame, h('img', { loading: 'lazy', alt: '', onload, onerror: () => showIcon('alert', 'No file'), src }));
}
