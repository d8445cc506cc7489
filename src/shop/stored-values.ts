import { asInteger, asList } from '../formats/php.js';
import type { Site } from '../site/site.js';
import type { Meta } from '../store/meta.js';

export const isYes = (meta: Meta, key: string): boolean => meta.text(key) === 'yes';

/** A meta value that is a decimal number, as it is written. Imported shops hold all sorts of other things. */
export function decimalIn(meta: Meta, key: string): string | undefined {
  const text = meta.text(key)?.trim();
  return text && /^-?(?:\d{1,15}(?:\.\d{0,20})?|\.\d{1,20})$/.test(text) ? text : undefined;
}

export function integerIn(meta: Meta, key: string): number | undefined {
  const text = decimalIn(meta, key);
  return text === undefined ? undefined : Math.trunc(Number(text));
}

/** From a PHP array, as for up-sells, or from a text with commas, as for the gallery. */
export function idsIn(meta: Meta, key: string): number[] {
  const value = meta.value(key);
  const ids = (typeof value === 'string' ? value.split(',') : asList(value)).map(asInteger);
  return [...new Set(ids.filter((id) => id > 0 && Number.isSafeInteger(id)))];
}

export const HIDE_OUT_OF_STOCK = 'woocommerce_hide_out_of_stock_items';

export const hidesOutOfStock = (site: Site): boolean => site.option(HIDE_OUT_OF_STOCK) === 'yes';
