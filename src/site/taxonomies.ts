import type { Config } from '../config/config.js';
import type { ProductAttribute } from '../db/rows.js';

export interface Taxonomy {
  readonly name: string;
  readonly label: string;
  readonly description?: string;
  /** Its names in the schema. Absent for a taxonomy that has no object type of its own. */
  readonly graphql?: { readonly single: string; readonly plural: string };
  /** Whether its terms have archives. */
  readonly public: boolean;
  readonly hierarchical: boolean;
  readonly postTypes: readonly string[];
  /** The first part of its archives' addresses, unless an option of the site says otherwise. */
  readonly rewriteSlug: string;
  /** Whether its addresses share the fixed start of the permalink structure, such as `/blog/`. */
  readonly withFront: boolean;
  /** Whether a term's address holds its ancestors' slugs. */
  readonly hierarchicalRewrite: boolean;
  readonly builtIn: boolean;
}

type Traits = Partial<Taxonomy> & Pick<Taxonomy, 'postTypes'>;

function builtIn(name: string, label: string, traits: Traits): Taxonomy {
  const { hierarchical = false, postTypes } = traits;
  const addresses = { rewriteSlug: name, withFront: postTypes.includes('post'), hierarchicalRewrite: hierarchical };
  return { name, label, public: true, hierarchical, builtIn: true, ...addresses, ...traits };
}

const named = (single: string, plural: string): Pick<Taxonomy, 'graphql'> => ({ graphql: { single, plural } });
const POSTS = { postTypes: ['post'] };
const PRODUCTS = { postTypes: ['product'] };
const SHOP_INTERNAL = { postTypes: ['product', 'product_variation'], public: false };

const BUILT_IN: Taxonomy[] = [
  builtIn('category', 'Categories', { ...POSTS, ...named('category', 'categories'), hierarchical: true }),
  builtIn('post_tag', 'Tags', { ...POSTS, ...named('tag', 'tags'), rewriteSlug: 'tag' }),
  builtIn('post_format', 'Formats', { ...POSTS, ...named('postFormat', 'postFormats'), rewriteSlug: 'type' }),
  builtIn('nav_menu', 'Navigation Menus', { postTypes: ['nav_menu_item'], public: false }),
  builtIn('product_cat', 'Product categories', {
    ...PRODUCTS,
    ...named('productCategory', 'productCategories'),
    hierarchical: true,
    rewriteSlug: 'product-category',
  }),
  builtIn('product_tag', 'Product tags', {
    ...PRODUCTS,
    ...named('productTag', 'productTags'),
    rewriteSlug: 'product-tag',
  }),
  builtIn('product_brand', 'Brands', {
    ...PRODUCTS,
    ...named('productBrand', 'productBrands'),
    hierarchical: true,
    rewriteSlug: 'brand',
  }),
  builtIn('product_type', 'Product type', { ...PRODUCTS, ...named('productType', 'productTypes'), public: false }),
  builtIn('product_visibility', 'Product visibility', {
    ...SHOP_INTERNAL,
    ...named('visibleProduct', 'visibleProducts'),
  }),
  builtIn('product_shipping_class', 'Product shipping classes', {
    ...SHOP_INTERNAL,
    ...named('shippingClass', 'shippingClasses'),
  }),
];

/** The built-in taxonomies, one for each of the shop's attributes, then the declared ones. */
export function taxonomiesOf(
  declared: Config['taxonomies'],
  attributes: readonly ProductAttribute[],
): ReadonlyMap<string, Taxonomy> {
  const own = Object.entries(declared).map(([name, { single, plural, label, rewriteSlug, ...rest }]): Taxonomy => ({
    ...rest,
    ...named(single, plural),
    name,
    label: label ?? plural.charAt(0).toUpperCase() + plural.slice(1),
    public: true,
    rewriteSlug: rewriteSlug ?? name,
    builtIn: false,
  }));
  return new Map(
    [...BUILT_IN, ...attributes.map(attributeTaxonomy), ...own].map((taxonomy) => [taxonomy.name, taxonomy]),
  );
}

function attributeTaxonomy(attribute: ProductAttribute): Taxonomy {
  const words = attribute.name.split(/[-_]/).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  const suffix = words.join('');
  return builtIn(`pa_${attribute.name}`, `Product ${attribute.label}`, {
    ...PRODUCTS,
    // A name in another script cannot be a GraphQL name. Its terms are still reached through the products.
    ...(/^\w+$/.test(suffix) && named(`pa${suffix}`, `allPa${suffix}`)),
    public: attribute.public,
    rewriteSlug: attribute.name,
  });
}
