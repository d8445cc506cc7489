import type { MetaChange } from '../../content/write/save-meta.js';
import type { StockStatus } from '../lookup/summary.js';
import type { CatalogVisibility } from '../product-flags.js';
import type { ProductKind } from '../product-kind.js';

/** An image of the media library, by its ID or its address. A name or alternative text changes the image itself. */
export interface ImageInput {
  id?: number;
  src?: string;
  name?: string;
  altText?: string;
}

/** A global attribute is named by its ID or taxonomy. Any other name makes a local one. */
export interface AttributeInput {
  id?: number;
  name: string;
  options?: readonly string[];
  position?: number;
  visible?: boolean;
  variation?: boolean;
}

export interface ChoiceInput {
  id?: number;
  attributeName: string;
  attributeValue?: string;
}

/** What products and variations share. Whatever is undefined stays as it is, and null removes a value. */
export interface OfferInput {
  description?: string;
  menuOrder?: number;
  sku?: string;
  regularPrice?: number | null;
  salePrice?: number | null;
  dateOnSaleFrom?: string | null;
  dateOnSaleTo?: string | null;
  manageStock?: boolean;
  stockQuantity?: number | null;
  stockStatus?: StockStatus;
  backorders?: 'no' | 'notify' | 'yes';
  virtual?: boolean;
  downloadable?: boolean;
  downloads?: readonly { name: string; file: string }[];
  downloadLimit?: number;
  downloadExpiry?: number;
  weight?: string;
  dimensions?: { length?: string; width?: string; height?: string };
  /** A slug. Empty for none. */
  shippingClass?: string;
  metaData?: readonly MetaChange[];
}

export interface ProductInput extends OfferInput {
  name?: string;
  slug?: string;
  type?: ProductKind;
  status?: string;
  shortDescription?: string;
  parentId?: number;
  featured?: boolean;
  catalogVisibility?: CatalogVisibility;
  reviewsAllowed?: boolean;
  soldIndividually?: boolean;
  purchaseNote?: string;
  externalUrl?: string;
  buttonText?: string;
  categories?: readonly number[];
  tags?: readonly number[];
  /** The main image, and then the gallery. */
  images?: readonly ImageInput[];
  attributes?: readonly AttributeInput[];
  defaultAttributes?: readonly ChoiceInput[];
  upsellIds?: readonly number[];
  crossSellIds?: readonly number[];
  groupedProducts?: readonly number[];
}

export interface VariationInput extends OfferInput {
  /** False keeps it from customers. */
  visible?: boolean;
  image?: ImageInput | null;
  attributes?: readonly ChoiceInput[];
  taxClass?: string;
}

/** Meta to store: null removes a key, and undefined leaves it. */
export type MetaEntries = Record<string, string | null | undefined>;

export const yesOrNo = (flag: boolean | undefined): string | undefined =>
  flag === undefined ? undefined : flag ? 'yes' : 'no';
