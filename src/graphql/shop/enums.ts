import { perSchema, type SchemaKit } from '../builder.js';
import { defineEnum, enumOfNames, type Enum } from '../content/enums.js';

const KINDS = {
  SIMPLE: ['simple', 'One thing at one price.'],
  VARIABLE: ['variable', 'Sold as one of its variations.'],
  GROUPED: ['grouped', 'A set of other products.'],
  EXTERNAL: ['external', 'Sold on another site.'],
  VARIATION: ['variation', 'One variation of a variable product.'],
} as const;

export const kindEnum = perSchema((kit) => defineEnum(kit, 'ProductTypesEnum', 'A kind of product.', KINDS));

export const kindWithVariationsEnum = perSchema((kit) =>
  defineEnum(kit, 'ProductTypesWithVariationsEnum', 'A kind of product, in a list that may hold variations.', KINDS),
);

export const stockStatusEnum = perSchema((kit) =>
  defineEnum(kit, 'StockStatusEnum', 'Whether a product can be had.', {
    IN_STOCK: ['instock', 'It can be had now.'],
    OUT_OF_STOCK: ['outofstock', 'It cannot be had.'],
    ON_BACKORDER: ['onbackorder', 'It can be ordered, and comes later.'],
  }),
);

export const backordersEnum = perSchema((kit) =>
  defineEnum(kit, 'BackordersEnum', 'Whether a product can be ordered when none is in stock.', {
    NO: ['no', 'It cannot.'],
    NOTIFY: ['notify', 'It can, and the customer is told.'],
    YES: ['yes', 'It can.'],
  }),
);

export const manageStockEnum = perSchema((kit) =>
  defineEnum(kit, 'ManageStockEnum', "Whether a product's stock is counted.", {
    TRUE: ['yes', 'It is counted.'],
    FALSE: ['no', 'It is not counted.'],
    PARENT: ['parent', "The variation shares its product's count."],
  }),
);

export const visibilityEnum = perSchema((kit) =>
  defineEnum(kit, 'CatalogVisibilityEnum', 'Where a product is meant to be listed.', {
    VISIBLE: ['visible', 'In the catalogue and in search results.'],
    CATALOG: ['catalog', 'In the catalogue.'],
    SEARCH: ['search', 'In search results.'],
    HIDDEN: ['hidden', 'In neither.'],
  }),
);

export const priceFormatEnum = perSchema((kit) =>
  defineEnum(kit, 'PricingFieldFormatEnum', 'The form in which a price is returned.', {
    FORMATTED: ['formatted', "With the shop's currency and separators."],
    RAW: ['raw', 'As a plain number, or several with commas between them.'],
  }),
);

export const attributeScopeEnum = perSchema((kit) =>
  defineEnum(kit, 'ProductAttributeTypesEnum', 'Where an attribute is defined.', {
    GLOBAL: ['global', 'For the whole shop, with terms as its options.'],
    LOCAL: ['local', 'For one product.'],
  }),
);

const LIST_OPERATORS = {
  IN: ['IN', 'At least one matches.'],
  NOT_IN: ['NOT IN', 'None matches.'],
  AND: ['AND', 'All match.'],
} as const;

export const attributeOperatorEnum = perSchema((kit) =>
  defineEnum(kit, 'AttributeOperatorEnum', 'How many of a list must match.', LIST_OPERATORS),
);

export const taxonomyOperatorEnum = perSchema((kit) =>
  defineEnum(kit, 'TaxonomyOperatorEnum', "How a product's terms are compared with a list.", {
    ...LIST_OPERATORS,
    EXISTS: ['EXISTS', 'It has any term of the taxonomy.'],
    NOT_EXISTS: ['NOT EXISTS', 'It has no term of the taxonomy.'],
  }),
);

/** A name in another script cannot be an enum value. `where.attribute` takes any name. */
function taxonomiesEnum(kit: SchemaKit, name: string, description: string, prefix: string): Enum {
  const names = [...kit.site.taxonomies.values()]
    .filter((taxonomy) => taxonomy.postTypes.includes('product') && taxonomy.name.startsWith(prefix))
    .map((taxonomy) => taxonomy.name)
    .filter((taxonomy) => /^[\w-]+$/.test(taxonomy));
  return enumOfNames(kit, name, description, names);
}

export const productTaxonomyEnum = perSchema((kit) =>
  taxonomiesEnum(kit, 'ProductTaxonomyEnum', 'A taxonomy of products.', ''),
);

export const attributeEnum = perSchema((kit) =>
  taxonomiesEnum(kit, 'ProductAttributeEnum', "One of the shop's attributes.", 'pa_'),
);

export const productOrderEnum = perSchema((kit) =>
  defineEnum(kit, 'ProductsOrderByEnum', 'What products are ordered by.', {
    DATE: ['DATE', 'When it was published.'],
    MODIFIED: ['MODIFIED', 'When it was last changed.'],
    NAME: ['NAME', 'Its name.'],
    SLUG: ['SLUG', 'Its slug.'],
    PARENT: ['PARENT', "Its parent's ID."],
    MENU_ORDER: ['MENU_ORDER', 'The place that the shop gave it.'],
    IN: ['IN', 'Its place in `include`.'],
    NAME_IN: ['NAME_IN', 'Its place in `slugIn`.'],
    PRICE: ['PRICE', 'Its price now: the lowest of a range going up, and the highest going down.'],
    REGULAR_PRICE: ['REGULAR_PRICE', 'Its regular price.'],
    SALE_PRICE: ['SALE_PRICE', 'Its sale price.'],
    ON_SALE_FROM: ['ON_SALE_FROM', 'When its sale starts.'],
    ON_SALE_TO: ['ON_SALE_TO', 'When its sale ends.'],
    POPULARITY: ['POPULARITY', 'How many have been sold.'],
    TOTAL_SALES: ['TOTAL_SALES', 'How many have been sold.'],
    RATING: ['RATING', 'Its average rating, and then how many ratings it has.'],
    REVIEW_COUNT: ['REVIEW_COUNT', 'How many reviews it has.'],
  }),
);
