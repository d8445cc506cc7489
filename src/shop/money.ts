import { decodeHTML } from 'entities';
import { perApp, type Scope } from '../store/scope.js';

/** Where WooCommerce's symbol is not the usual short one. */
const SYMBOLS = { AED: 'د.إ', BGN: 'лв.', DKK: 'kr.', ISK: 'kr.', MYR: 'RM', PEN: 'S/', SAR: 'ر.س', TWD: 'NT$' };

const symbolsOf = perApp(() => new Map(Object.entries(SYMBOLS)));

function symbolOf({ services }: Scope, currency: string): string {
  const symbols = symbolsOf(services);
  if (!symbols.has(currency) && /^[A-Z]{3}$/.test(currency)) {
    const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
    symbols.set(currency, format.formatToParts(0).find(({ type }) => type === 'currency')?.value ?? currency);
  }
  return symbols.get(currency) ?? currency;
}

/** An amount with the shop's number of decimals. Halves round away from zero, in decimal: 1.005 is 1.01. */
export function roundAmount({ site }: Pick<Scope, 'site'>, amount: string): string {
  const stated = Number.parseInt(site.option('woocommerce_price_num_decimals'));
  const decimals = stated >= 0 ? Math.min(stated, 10) : 2;
  const shifted = Number(`${amount}e${decimals}`);
  return ((Math.sign(shifted) * Math.round(Math.abs(shifted))) / 10 ** decimals).toFixed(decimals);
}

/** By the shop's currency, its position, and the separators. */
export function formatPrice(scope: Scope, amount: string): string {
  const { site } = scope;
  const rounded = roundAmount(scope, amount);
  const [whole = '', fraction] = rounded.replace('-', '').split('.');
  const point = site.option('woocommerce_price_decimal_sep');
  // A shop may choose to have no thousands separator. One with no settings at all, as from an export file, gets a comma.
  const separator = site.option('woocommerce_price_thousand_sep') || (point === '' ? ',' : '');
  const number = whole.replace(/\B(?=(?:\d{3})+$)/g, () => separator) + (fraction ? (point || '.') + fraction : '');

  const symbol = symbolOf(scope, site.option('woocommerce_currency') || 'USD');
  const position = site.option('woocommerce_currency_pos');
  const gap = position.endsWith('_space') ? '\u00a0' : '';
  const text = position.startsWith('right') ? number + gap + symbol : symbol + gap + number;
  return (rounded.startsWith('-') ? '-' : '') + (text.includes('&') ? decodeHTML(text) : text);
}

/** One price, or the lowest and the highest. `amounts` are in order. Null if there are none. */
export function formatRange(scope: Scope, amounts: readonly string[]): string | null {
  const [lowest] = amounts;
  if (lowest === undefined) return null;
  const from = formatPrice(scope, lowest);
  const to = amounts.length > 1 ? formatPrice(scope, amounts.at(-1) ?? lowest) : from;
  return from === to ? from : `${from} - ${to}`;
}
