import { randomUUID } from 'node:crypto';
import { givenDates } from '../../content/write/dates.js';
import { badInput, PressgateError } from '../../errors.js';
import { plainLine } from '../../formats/filter-html.js';
import { encodeStored } from '../../formats/php.js';
import type { Site } from '../../site/site.js';
import { toInstant } from '../../site/time.js';
import type { Meta } from '../../store/meta.js';
import type { Writer } from '../../store/write.js';
import { downloadsIn } from '../downloads.js';
import type { ProductKind } from '../product-kind.js';
import { decimalIn, integerIn, isYes } from '../stored-values.js';
import { yesOrNo, type MetaEntries, type OfferInput } from './product-input.js';

const MAX_PRICE = 1e13;

/** What WooCommerce gives every new product and variation. */
export const NEW_META = {
  total_sales: '0',
  _tax_status: 'taxable',
  _tax_class: '',
  _manage_stock: 'no',
  _backorders: 'no',
  _sold_individually: 'no',
  _virtual: 'no',
  _downloadable: 'no',
  _download_limit: '-1',
  _download_expiry: '-1',
  _stock_status: 'instock',
  _wc_average_rating: '0',
  _wc_review_count: '0',
};

export const given = (entries: MetaEntries): MetaEntries =>
  Object.fromEntries(Object.entries(entries).filter(([, value]) => value !== undefined));

/** Checks what products and variations share, and gives the meta to store. `id` is 0 for a new one. */
export async function offerMeta(
  tx: Writer,
  target: { id: number; kind: ProductKind; meta: Meta },
  input: OfferInput,
): Promise<MetaEntries> {
  const { id, kind, meta } = target;
  return given({
    _sku: input.sku === undefined ? undefined : await uniqueSku(tx, id, plainLine(input.sku)),
    ...priceMeta(tx.site, kind, meta, input),
    ...stockMeta(tx.site, kind, meta, input),
    _virtual: yesOrNo(input.virtual),
    _downloadable: yesOrNo(input.downloadable),
    _downloadable_files: input.downloads && downloadsMeta(meta, input.downloads),
    _download_limit: input.downloadLimit === undefined ? undefined : String(Math.max(input.downloadLimit, -1)),
    _download_expiry: input.downloadExpiry === undefined ? undefined : String(Math.max(input.downloadExpiry, -1)),
    _weight: measure('weight', input.weight),
    _length: measure('length', input.dimensions?.length),
    _width: measure('width', input.dimensions?.width),
    _height: measure('height', input.dimensions?.height),
  });
}

async function uniqueSku({ sql }: Writer, id: number, sku: string): Promise<string | null> {
  if (sku === '') return null;
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:sku'), hashtext(lower(${sku})))`;
  const holders = await sql<{ id: number }[]>`
    select id from product_lookup join posts using (id) where sku <> '' and lower(sku) = lower(${sku}) and status <> 'trash'`;
  if (holders.length === 0 || holders.some((holder) => holder.id === id)) return sku;
  throw new PressgateError('CONFLICT', `Another product already has the SKU "${sku}". Choose a different one.`);
}

function measure(name: string, text: string | undefined): string | null | undefined {
  if (text === undefined || /^\d{1,12}(?:\.\d{1,12})?$/.test(text)) return text;
  if (text === '') return null;
  throw badInput(`The ${name} must be a number such as "1.5", in the shop's unit, and not "${text}".`);
}

function amount(name: string, value: number | null | undefined, stored: string | undefined): string | null {
  if (value === undefined) return stored ?? null;
  if (value === null) return null;
  if (!(value >= 0 && value < MAX_PRICE)) throw badInput(`"${name}" must be at least 0 and below ${MAX_PRICE}.`);
  return value.toLocaleString('en-US', { useGrouping: false, maximumFractionDigits: 10 });
}

/** A day with no time stands for all of it: a sale until 31 March ends with that day. */
function saleTime(
  site: Site,
  text: string | null | undefined,
  stored: number | undefined,
  dayTime: string,
): number | null {
  if (text === undefined) return stored || null;
  const dates = givenDates({ date: text?.replace(/^\d{4}-\d\d-\d\d$/, `$& ${dayTime}`) ?? '' }, site.zone);
  return dates ? Math.floor(toInstant(dates.dateGmt).getTime() / 1000) : null;
}

function priceMeta(site: Site, kind: ProductKind, meta: Meta, input: OfferInput): MetaEntries {
  const values = [input.regularPrice, input.salePrice, input.dateOnSaleFrom, input.dateOnSaleTo];
  if (values.every((value) => value === undefined)) return {};
  if (kind === 'variable' || kind === 'grouped') {
    if (values.every((value) => value == null)) return {};
    throw badInput(
      `A ${kind} product has no price of its own. Set those of its ${kind === 'variable' ? 'variations' : 'products'}.`,
    );
  }
  const regular = amount('regularPrice', input.regularPrice, decimalIn(meta, '_regular_price'));
  let sale = amount('salePrice', input.salePrice, decimalIn(meta, '_sale_price'));
  if (sale !== null && (regular === null || Number(sale) >= Number(regular))) {
    if (input.salePrice !== undefined)
      throw badInput('"salePrice" must be below "regularPrice". Send null to end a sale.');
    sale = null; // the regular price has come down to it
  }
  const from = saleTime(site, input.dateOnSaleFrom, integerIn(meta, '_sale_price_dates_from'), '00:00:00');
  const to = saleTime(site, input.dateOnSaleTo, integerIn(meta, '_sale_price_dates_to'), '23:59:59');
  if (from !== null && to !== null && to < from) throw badInput('"dateOnSaleTo" must not be before "dateOnSaleFrom".');
  return {
    _regular_price: regular,
    _sale_price: sale,
    _sale_price_dates_from: from === null ? null : String(from),
    _sale_price_dates_to: to === null ? null : String(to),
    _price: null, // derived anew
  };
}

/** The status that a counted stock has. */
function stockStatusAt(site: Site, quantity: number, backorders: string | undefined): string {
  if (quantity > (Number(site.option('woocommerce_notify_no_stock_amount')) || 0)) return 'instock';
  return backorders === 'yes' || backorders === 'notify' ? 'onbackorder' : 'outofstock';
}

function stockMeta(site: Site, kind: ProductKind, meta: Meta, input: OfferInput): MetaEntries {
  const hasStock = kind !== 'grouped' && kind !== 'external';
  if (input.manageStock && !hasStock) throw badInput(`A product of the type "${kind}" has no stock to manage.`);
  if (!hasStock || !(input.manageStock ?? isYes(meta, '_manage_stock'))) {
    if (input.stockQuantity != null) throw badInput('"stockQuantity" counts only with "manageStock" turned on.');
    return {
      _manage_stock: 'no',
      _stock: null,
      _backorders: 'no',
      _stock_status: hasStock ? input.stockStatus : 'instock',
    };
  }
  const quantity = (input.stockQuantity === undefined ? integerIn(meta, '_stock') : input.stockQuantity) ?? 0;
  return {
    _manage_stock: 'yes',
    _stock: input.stockQuantity === undefined && decimalIn(meta, '_stock') ? undefined : String(quantity),
    _backorders: input.backorders,
    _stock_status: stockStatusAt(site, quantity, input.backorders ?? meta.text('_backorders')),
  };
}

/** A file that stays keeps its ID, by which WooCommerce knows who has bought it. */
function downloadsMeta(meta: Meta, downloads: NonNullable<OfferInput['downloads']>): string {
  const before = downloadsIn(meta);
  const entries = downloads.map(({ name, file }) => {
    requireWebAddress("A download's file", file);
    const id = before.find((download) => download.file === file)?.id ?? randomUUID();
    return [id, { id, name: plainLine(name), file, enabled: true }] as const;
  });
  return encodeStored(Object.fromEntries(entries));
}

export function requireWebAddress(subject: string, url: string): void {
  if (!/^https?:\/\/[^<>"\n]+$/i.test(url) || !URL.canParse(url)) {
    throw badInput(`${subject} must be an http or https address, and not "${url}".`);
  }
}
