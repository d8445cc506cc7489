import { rejectNul } from '../../content/write/check-input.js';
import type { PostInput } from '../../content/write/post-input.js';
import { editPost } from '../../content/write/edit-post.js';
import { createPost } from '../../content/write/save-post.js';
import type { Post } from '../../db/rows.js';
import { badInput, notFound } from '../../errors.js';
import { filterHtml } from '../../formats/filter-html.js';
import { slugify } from '../../formats/slug.js';
import { loadMeta, metaOf, setMeta, type Meta } from '../../store/meta.js';
import { posts } from '../../store/posts.js';
import type { Scope } from '../../store/scope.js';
import { write, type Writer } from '../../store/write.js';
import { attributesOf, choiceKey } from '../attributes.js';
import { kindOf } from '../product-kind.js';
import { isYes } from '../stored-values.js';
import { optionsOf, resolveChoices } from './attribute-meta.js';
import { given, NEW_META, offerMeta } from './offer-meta.js';
import type { MetaEntries, VariationInput } from './product-input.js';
import { imageIdFor, lockProduct, shippingClassTerms } from './relations.js';

export function createVariation(scope: Scope, productId: number, input: VariationInput): Promise<Post> {
  return write(scope, async (tx) => {
    const product = await lockProduct(tx, productId);
    if (kindOf(product) !== 'variable') {
      throw badInput(`Only a variable product has variations, and the product ${productId} is ${kindOf(product)}.`);
    }
    return save(tx, product, undefined, { ...input, visible: input.visible ?? true });
  });
}

export function updateVariation(scope: Scope, productId: number, id: number, input: VariationInput): Promise<Post> {
  return write(scope, async (tx) => {
    const product = await lockProduct(tx, productId);
    const [before] = await posts.lock(tx, [id]);
    if (before?.type !== 'product_variation' || before.parentId !== productId) {
      throw notFound(`The product ${productId} has no variation with the ID ${id}.`);
    }
    return save(tx, product, before, input);
  });
}

async function save(tx: Writer, product: Post, before: Post | undefined, input: VariationInput): Promise<Post> {
  rejectNul(input);
  const meta = before ? await loadMeta(tx, 'post', before.id) : metaOf([]);
  const offer = await offerMeta(tx, { id: before?.id ?? 0, kind: 'variation', meta }, input);
  const ownMeta: MetaEntries = {
    ...(!before && { ...NEW_META, _tax_class: 'parent' }),
    ...offer,
    ...(offer._manage_stock === 'no' && sharedStock(await loadMeta(tx, 'post', product.id))),
    ...(await choiceMeta(tx, product, input.attributes ?? (before ? undefined : []))),
    ...given({
      _variation_description: input.description && filterHtml(input.description),
      _tax_class: input.taxClass && slugify(input.taxClass),
    }),
  };
  const fields: PostInput = {
    ...(await namesOf(tx, product, (key) => ownMeta[key] ?? meta.text(key))),
    parentId: product.id,
    status: input.visible === undefined ? undefined : input.visible ? 'publish' : 'private',
    menuOrder: input.menuOrder,
    featuredImageId: input.image === null ? 0 : input.image && (await imageIdFor(tx, input.image)),
    terms: await shippingClassTerms(tx, input.shippingClass),
    meta: input.metaData,
  };
  return before
    ? editPost(tx, before.id, fields, { ownMeta })
    : createPost(tx, 'product_variation', fields, { ownMeta });
}

/** Any attribute that the input does not name is left open. */
async function choiceMeta(tx: Writer, product: Post, inputs: VariationInput['attributes']): Promise<MetaEntries> {
  if (!inputs) return {};
  const attributes = await attributesOf(tx, product.id);
  const open = attributes.filter(({ variation }) => variation).map((attribute) => ({ attribute, value: '' }));
  const choices = [...open, ...(await resolveChoices(tx, attributes, inputs))];
  return Object.fromEntries(choices.map(({ attribute, value }) => [`attribute_${choiceKey(attribute)}`, value]));
}

/** A variation that counts no stock of its own has the status of a product that does. */
const sharedStock = (productMeta: Meta): MetaEntries =>
  isYes(productMeta, '_manage_stock') ? { _stock_status: productMeta.text('_stock_status') ?? 'instock' } : {};

/** "Jacket - Navy, Large". WooCommerce leaves the choices out where they would be too many, or unclear without labels. */
async function namesOf(
  tx: Writer,
  product: Post,
  metaText: (key: string) => string | undefined,
): Promise<Pick<Post, 'title' | 'excerpt'>> {
  const attributes = (await attributesOf(tx, product.id)).filter(({ variation }) => variation);
  const chosen: { label: string; name: string }[] = [];
  for (const attribute of attributes) {
    const value = metaText(`attribute_${choiceKey(attribute)}`);
    const option = (await optionsOf(tx, attribute)).find(({ slug }) => slug === value);
    if (value) chosen.push({ label: attribute.label, name: option?.name ?? value });
  }
  const isClear =
    attributes.length < 2 || (attributes.length === 2 && !attributes.some(({ name }) => name.includes('-')));
  return {
    title:
      isClear && chosen.length > 0 ? `${product.title} - ${chosen.map(({ name }) => name).join(', ')}` : product.title,
    excerpt: chosen.map(({ label, name }) => `${label}: ${name}`).join(', '),
  };
}

/** Brings the variations in line with their product's name, attributes and shared stock. */
export async function followProduct(tx: Writer, product: Post): Promise<void> {
  const variations = await tx.sql<Pick<Post, 'id' | 'title' | 'excerpt'>[]>`
    select id, title, excerpt from posts where parent_id = ${product.id} and type = 'product_variation' order by id`;
  const { _stock_status: shared } = sharedStock(await loadMeta(tx, 'post', product.id));
  // Everything is read before the first write, which empties the loaders.
  const plans = await Promise.all(
    variations.map(async (variation) => {
      const meta = await loadMeta(tx, 'post', variation.id);
      return { variation, meta, names: await namesOf(tx, product, (key) => meta.text(key)) };
    }),
  );
  for (const { variation, meta, names } of plans) {
    if (names.title !== variation.title || names.excerpt !== variation.excerpt)
      await posts.update(tx, variation.id, names);
    if (shared && !isYes(meta, '_manage_stock') && meta.text('_stock_status') !== shared) {
      await setMeta(tx, 'post', variation.id, { _stock_status: shared });
    }
  }
}
