import { loadPostTerms } from '../content/read/post-terms.js';
import { TERM_COLUMNS, type Post, type ProductAttribute, type Term } from '../db/rows.js';
import { asInteger, asList, asRecord, asText } from '../formats/php.js';
import { slugify } from '../formats/slug.js';
import type { Site } from '../site/site.js';
import { defineLoader, manyEach } from '../store/loader.js';
import { loadMeta, type Meta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';

/** One of the shop's attributes, or one that a product has for itself. */
export interface Attribute {
  /** A global attribute's taxonomy, or a local one's name as a slug. Variations name it by this. */
  readonly name: string;
  readonly label: string;
  /** Undefined for a local attribute. */
  readonly global: ProductAttribute | undefined;
  /** 0 where the attribute stands for the whole shop. */
  readonly productId: number;
  /** A local attribute's values. A global one's are terms. */
  readonly values: readonly string[];
  readonly position: number;
  readonly visible: boolean;
  readonly variation: boolean;
}

/** The value that a variation, or a product's default choice, has for an attribute. Empty means any. */
export interface AttributeChoice {
  readonly productId: number;
  readonly attribute: Attribute;
  readonly value: string;
}

export const globalAttribute = (site: Site, taxonomy: string): ProductAttribute | undefined =>
  site.productAttributes.find(({ name }) => `pa_${name}` === taxonomy);

export const choiceKey = ({ name }: Pick<Attribute, 'name'>): string => slugify(name);

export function shopAttribute(global: ProductAttribute): Attribute {
  const name = `pa_${global.name}`;
  return { name, label: global.label, global, productId: 0, values: [], position: 0, visible: true, variation: false };
}

/** In their order. An attribute that the shop has since deleted is left out. */
export function attributesIn(site: Site, productId: number, meta: Meta): Attribute[] {
  const attributes = asList(meta.value('_product_attributes')).flatMap((entry): Attribute[] => {
    const stored = asRecord(entry);
    const name = asText(stored.name);
    const global = asInteger(stored.is_taxonomy) ? globalAttribute(site, name) : undefined;
    if (name === '' || (asInteger(stored.is_taxonomy) && !global)) return [];
    const values = asText(stored.value).split('|');
    return [
      {
        name: global ? name : slugify(name),
        label: global?.label ?? name,
        global,
        productId,
        values: values.map((value) => value.trim()).filter(Boolean),
        position: asInteger(stored.position),
        visible: asInteger(stored.is_visible) !== 0,
        variation: asInteger(stored.is_variation) !== 0,
      },
    ];
  });
  return attributes.sort((a, b) => a.position - b.position);
}

export const attributesOf = async (scope: Scope, productId: number): Promise<Attribute[]> =>
  attributesIn(scope.site, productId, await loadMeta(scope, 'post', productId));

/** Puts terms that come in name order into the order that the shop chose for their attribute. */
export async function inShopOrder(scope: Scope, orderBy: string, terms: readonly Term[]): Promise<Term[]> {
  async function rankOf(term: Term): Promise<number> {
    if (orderBy === 'id') return term.id;
    if (orderBy === 'name_num') return Number.parseFloat(term.name) || 0;
    if (orderBy !== 'menu_order') return 0;
    const meta = await loadMeta(scope, 'term', term.id);
    return asInteger(meta.text('order') ?? meta.text(`order_${term.taxonomy}`));
  }
  const ranked = await Promise.all(terms.map(async (term) => ({ term, rank: await rankOf(term) })));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ term }) => term);
}

const loadTaxonomyTerms = defineLoader(async ({ sql }, taxonomies: readonly string[]) => {
  const rows = await sql<Term[]>`
    select ${sql(TERM_COLUMNS)} from terms where taxonomy = any(${taxonomies}::text[]) order by name collate wp_order, id`;
  return manyEach(taxonomies, rows, (term) => term.taxonomy);
});

/** The terms that a product has for a global attribute. For the shop as a whole, all of them. */
export async function termsOfAttribute(scope: Scope, { name, productId, global }: Attribute): Promise<Term[]> {
  if (!global) return [];
  const terms = await (productId === 0 ? loadTaxonomyTerms(scope, name) : loadPostTerms(scope, productId));
  return inShopOrder(
    scope,
    global.orderBy,
    terms.filter(({ taxonomy }) => taxonomy === name),
  );
}

/** One choice for each attribute that its product uses for variations. */
export async function choicesOf(scope: Scope, variation: Post): Promise<AttributeChoice[]> {
  const [meta, attributes] = await Promise.all([
    loadMeta(scope, 'post', variation.id),
    attributesOf(scope, variation.parentId),
  ]);
  return attributes
    .filter((attribute) => attribute.variation)
    .map((attribute) => ({
      productId: variation.id,
      attribute,
      value: meta.text(`attribute_${choiceKey(attribute)}`) ?? '',
    }));
}

/** What is chosen at first on a variable product's page. */
export async function defaultChoicesOf(scope: Scope, product: Post): Promise<AttributeChoice[]> {
  const meta = await loadMeta(scope, 'post', product.id);
  const defaults = asRecord(meta.value('_default_attributes'));
  return attributesIn(scope.site, product.id, meta)
    .map((attribute) => ({ productId: product.id, attribute, value: asText(defaults[choiceKey(attribute)]) }))
    .filter(({ value }) => value !== '');
}
