import { loadVisiblePost } from '../content/find/visible-posts.js';
import { loadPostTerms } from '../content/read/post-terms.js';
import type { MetaRow, Post, Term } from '../db/rows.js';
import { capabilityFor, canEditPost } from '../site/post-rights.js';
import { loadMeta, type Meta } from '../store/meta.js';
import { posts } from '../store/posts.js';
import type { Scope } from '../store/scope.js';
import { loadSummary } from './lookup/summary.js';
import { kindOf } from './product-kind.js';
import { integerIn, isYes } from './stored-values.js';

const isVariation = (product: Post): boolean => product.type === 'product_variation';

export const productMeta = (scope: Scope, product: Post): Promise<Meta> => loadMeta(scope, 'post', product.id);

/** Sales figures, and where a product is listed, are for those who work on the catalogue. */
export const seesShopData = ({ site, viewer }: Scope): boolean => viewer.can(capabilityFor(site, 'product', 'edit'));

/** Reads something that a variation takes from its product unless it has its own. */
async function inherited<Value>(
  product: Post,
  read: (id: number) => Promise<Value | undefined>,
): Promise<Value | undefined> {
  if (!isVariation(product)) return (await read(product.id)) || undefined;
  const [own, parents] = await Promise.all([read(product.id), read(product.parentId)]);
  return own || parents || undefined;
}

export const inheritedText = (scope: Scope, product: Post, key: string): Promise<string | undefined> =>
  inherited(product, async (id) => (await loadMeta(scope, 'post', id)).text(key));

export const skuOf = (scope: Scope, product: Post): Promise<string | undefined> =>
  inherited(product, async (id) => (await loadSummary(scope, id))?.sku);

export async function imageOf(scope: Scope, product: Post): Promise<Post | undefined> {
  const imageId = await inherited(product, async (id) => (await loadSummary(scope, id))?.imageId);
  const image = imageId ? await loadVisiblePost(scope, imageId) : undefined;
  return image?.type === 'attachment' ? image : undefined;
}

export const shippingClassOf = (scope: Scope, product: Post): Promise<Term | undefined> =>
  inherited(product, async (id) =>
    (await loadPostTerms(scope, id)).find(({ taxonomy }) => taxonomy === 'product_shipping_class'),
  );

/** The post whose password, status and reviews count for a product or variation. */
export const mainProductOf = async (scope: Scope, product: Post): Promise<Post> =>
  (isVariation(product) && (await posts.load(scope, product.parentId))) || product;

export interface Inventory {
  /** `parent` for a variation that shares its product's stock. */
  readonly managed: 'yes' | 'no' | 'parent';
  readonly quantity: number | undefined;
  readonly backorders: 'no' | 'notify' | 'yes';
  readonly lowStockAmount: number | undefined;
  readonly soldIndividually: boolean;
}

export async function inventoryOf(scope: Scope, product: Post): Promise<Inventory> {
  const mainId = isVariation(product) ? product.parentId : product.id;
  const [own, main] = await Promise.all([productMeta(scope, product), loadMeta(scope, 'post', mainId)]);
  const managed = isYes(own, '_manage_stock') ? 'yes' : isYes(main, '_manage_stock') ? 'parent' : 'no';
  const source = managed === 'parent' ? main : own;
  const backorders = source.text('_backorders');
  return {
    managed,
    quantity: integerIn(source, '_stock'),
    backorders: backorders === 'yes' || backorders === 'notify' ? backorders : 'no',
    lowStockAmount: integerIn(source, '_low_stock_amount'),
    soldIndividually: isYes(main, '_sold_individually'),
  };
}

/** Whether it is on offer here at a price. Its stock does not count. */
export async function isPurchasable(scope: Scope, product: Post): Promise<boolean> {
  if (['grouped', 'external'].includes(kindOf(product))) return false;
  const [summary, main] = await Promise.all([loadSummary(scope, product.id), mainProductOf(scope, product)]);
  const isOffered =
    (product.status === 'publish' && main.status === 'publish') || canEditPost(scope.site, scope.viewer, main);
  return isOffered && (summary?.prices.length ?? 0) > 0;
}

/** The config's public keys, and for whoever may edit the product, every key that is not WooCommerce's own. */
export async function customMetaOf(scope: Scope, product: Post): Promise<MetaRow[]> {
  const [main, meta] = await Promise.all([mainProductOf(scope, product), productMeta(scope, product)]);
  const mayEdit = canEditPost(scope.site, scope.viewer, main);
  if (main.password !== '' && !mayEdit) return [];
  const isCustom = (key: string): boolean => !/^(?:_|attribute_|total_sales$)/.test(key);
  return meta.rows.filter(({ key }) => scope.site.publicMetaKeys.includes(key) || (mayEdit && isCustom(key)));
}
