export const count = (number, noun) => `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;

export function bytes(size) {
  const power = Math.min(3, Math.floor(Math.log2(size || 1) / 10));
  const amount = size / 1024 ** power;
  return `${amount.toFixed(power > 1 && amount < 10 ? 1 : 0)} ${['B', 'KB', 'MB', 'GB'][power]}`;
}

export const day = (date) => new Date(date).toLocaleDateString('en', { dateStyle: 'medium' });

/** "product_variation" as "Product variation". */
export const words = (name) =>
  name
    .toLowerCase()
    .replaceAll('_', ' ')
    .replace(/^./, (first) => first.toUpperCase());

export const titleOf = (item) => item.title || item.file || '(no title)';

/** The same file on the server that this page came from, whatever public address or CDN the API names. */
export function localUrl(url) {
  const at = url?.indexOf('/wp-content/uploads/') ?? -1;
  return at < 0 ? undefined : `..${url.slice(at)}`;
}
