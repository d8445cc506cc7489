import { rejectNul } from '../../content/write/check-input.js';
import type { PostInput } from '../../content/write/post-input.js';
import { requireCreate } from '../../content/write/post-permissions.js';
import { editPost } from '../../content/write/edit-post.js';
import { createPost } from '../../content/write/save-post.js';
import type { Post } from '../../db/rows.js';
import { badInput } from '../../errors.js';
import { filterHtml, plainLine } from '../../formats/filter-html.js';
import { encodeStored } from '../../formats/php.js';
import { capabilityFor } from '../../site/post-rights.js';
import { loadMeta, metaOf, setMeta } from '../../store/meta.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { write, type Writer } from '../../store/write.js';
import { attributesIn, attributesOf, choiceKey } from '../attributes.js';
import { setFlags, setOwnTerms, visibilityFlags } from '../product-flags.js';
import { kindOf, type ProductKind } from '../product-kind.js';
import { attributeChanges, resolveChoices } from './attribute-meta.js';
import { given, NEW_META, offerMeta, requireWebAddress } from './offer-meta.js';
import { yesOrNo, type MetaEntries, type ProductInput } from './product-input.js';
import { imageIdFor, linkedProducts, lockProduct, shippingClassTerms } from './relations.js';
import { followProduct } from './save-variation.js';

/** As in WooCommerce, a new product is simple and published unless the input says otherwise. */
export async function createProduct(scope: Scope, input: ProductInput): Promise<Post> {
  requireCreate(scope, 'product');
  const status = scope.viewer.can(capabilityFor(scope.site, 'product', 'publish')) ? 'publish' : 'draft';
  return write(scope, (tx) =>
    save(tx, undefined, { ...input, type: input.type ?? 'simple', status: input.status ?? status }),
  );
}

export function updateProduct(scope: Scope, id: number, input: ProductInput): Promise<Post> {
  return write(scope, async (tx) => save(tx, await lockProduct(tx, id), input));
}

async function save(tx: Writer, before: Post | undefined, input: ProductInput): Promise<Post> {
  rejectNul(input);
  if (input.type === 'variation') throw badInput('A variation is made with createProductVariation.');
  if ((input.name ?? (before ? 'unchanged' : '')).trim() === '') throw badInput('A product needs a name.');
  const id = before?.id ?? 0;
  const kind = input.type ?? (before ? kindOf(before) : 'simple');
  const meta = before ? await loadMeta(tx, 'post', id) : metaOf([]);
  const attributes = input.attributes && attributeChanges(tx.site, attributesIn(tx.site, id, meta), input.attributes);
  const imageIds: number[] = [];
  for (const image of input.images ?? []) imageIds.push(await imageIdFor(tx, image));

  const ownMeta = {
    ...(before ? (kind === kindOf(before) ? {} : { _price: null }) : NEW_META),
    ...(await offerMeta(tx, { id, kind, meta }, input)),
    ...(await productMeta(tx, { id, kind }, input)),
    _product_attributes: attributes?.meta,
    _product_image_gallery: input.images && imageIds.slice(1).join(','),
  };
  const fields: PostInput = {
    ...postFields(input),
    featuredImageId: input.images && (imageIds[0] ?? 0),
    terms: {
      ...(input.categories && { product_cat: { terms: input.categories.map((termId) => ({ id: termId })) } }),
      ...(input.tags && { product_tag: { terms: input.tags.map((termId) => ({ id: termId })) } }),
      ...(await shippingClassTerms(tx, input.shippingClass)),
      ...attributes?.terms,
    },
  };
  const product = await (before
    ? editPost(tx, id, fields, { ownMeta })
    : createPost(tx, 'product', fields, { ownMeta }));

  if (input.type) await setOwnTerms(tx, product.id, 'product_type', [input.type]);
  await setFlags(tx, product.id, {
    featured: input.featured,
    ...(input.catalogVisibility && visibilityFlags(input.catalogVisibility)),
  });
  if (input.defaultAttributes) {
    const choices = await resolveChoices(tx, await attributesOf(tx, product.id), input.defaultAttributes);
    const defaults = choices.map(({ attribute, value }) => [choiceKey(attribute), value] as const);
    await setMeta(tx, 'post', product.id, { _default_attributes: encodeStored(Object.fromEntries(defaults)) });
  }
  if (before && kind === 'variable') await followProduct(tx, product);
  await tx.derive();
  return (await posts.load(tx, product.id)) ?? product;
}

const postFields = (input: ProductInput): PostInput => ({
  title: input.name,
  slug: input.slug,
  status: input.status,
  content: input.description,
  excerpt: input.shortDescription,
  menuOrder: input.menuOrder,
  parentId: input.parentId,
  commentStatus: input.reviewsAllowed === undefined ? undefined : input.reviewsAllowed ? 'open' : 'closed',
  meta: input.metaData,
});

async function productMeta(
  tx: Writer,
  { id, kind }: { id: number; kind: ProductKind },
  input: ProductInput,
): Promise<MetaEntries> {
  if (kind !== 'external' && (input.externalUrl || input.buttonText)) {
    throw badInput('Only an external product has "externalUrl" and "buttonText". Set "type" to EXTERNAL.');
  }
  if (kind !== 'grouped' && input.groupedProducts?.length) {
    throw badInput('Only a grouped product has "groupedProducts". Set "type" to GROUPED.');
  }
  if (input.externalUrl) requireWebAddress('"externalUrl"', input.externalUrl);
  return given({
    _sold_individually: yesOrNo(input.soldIndividually),
    _purchase_note: input.purchaseNote && filterHtml(input.purchaseNote),
    _product_url: input.externalUrl,
    _button_text: input.buttonText && plainLine(input.buttonText),
    _upsell_ids: await linkedProducts(tx, id, 'upsellIds', input.upsellIds),
    _crosssell_ids: await linkedProducts(tx, id, 'crossSellIds', input.crossSellIds),
    _children: await linkedProducts(tx, id, 'groupedProducts', input.groupedProducts),
  });
}
