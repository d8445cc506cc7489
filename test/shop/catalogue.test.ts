import { formatPrice } from '../../src/shop/money.js';
import { createSite } from '../../src/site/site.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');

const LIST = /* GraphQL */ `
  query CatalogueList($where: RootQueryToProductConnectionWhereArgs, $first: Int = 100, $after: String) {
    products(where: $where, first: $first, after: $after) {
      pageInfo {
        hasNextPage
        endCursor
      }
      nodes {
        databaseId
        averageRating
        ... on ProductWithPricing {
          price(format: RAW)
        }
      }
    }
  }
`;
const list = async (where, login) => (await site.data(LIST, { where }, login)).products.nodes;
const ids = async (where, login) => (await list(where, login)).map((node) => node.databaseId);
const ORDERS = `DATE MENU_ORDER MODIFIED NAME ON_SALE_FROM ON_SALE_TO PARENT POPULARITY PRICE RATING REGULAR_PRICE
  REVIEW_COUNT SALE_PRICE SLUG TOTAL_SALES`.split(/\s+/);

test.each(ORDERS)('pages ordered by %s meet each product once, in either direction', async (field) => {
  for (const order of ['ASC', 'DESC']) {
    const where = { orderby: [{ field, order }] };
    const met = [];
    for (let page = { hasNextPage: true }; page.hasNextPage;) {
      const { products } = await site.data(LIST, { where, first: 7, after: page.endCursor });
      met.push(...products.nodes.map((node) => node.databaseId));
      page = products.pageInfo;
    }
    expect(met).toHaveLength(33);
    expect(met).toEqual(await ids(where));
  }
});

test('a range of prices sorts by its lowest going up, and by its highest going down', async () => {
  const ends = async (order, end) =>
    (await list({ orderby: [{ field: 'PRICE', order }] })).map(({ price }) => Number(price.split(', ').at(end)));
  const [up, down] = [await ends('ASC', 0), await ends('DESC', -1)];
  expect(up).toEqual(up.toSorted((a, b) => a - b));
  expect(down).toEqual(down.toSorted((a, b) => b - a));
});

test('given IDs and slugs can keep their order', async () => {
  expect(await ids({ include: [284, 273, 298], orderby: [{ field: 'IN' }] })).toEqual([284, 273, 298]);
  expect(await ids({ slugIn: ['sailor-storm-oyster', '26-signal-pillow'], orderby: [{ field: 'NAME_IN' }] })).toEqual([
    298, 330,
  ]);
});

test('a cursor does not tell how many of a product were sold', async () => {
  const where = { orderby: [{ field: 'TOTAL_SALES' }], include: [284] };
  const { endCursor } = (await site.data(LIST, { where })).products.pageInfo;
  expect(Buffer.from(endCursor, 'base64url').toString()).not.toContain('"267"');
  expect((await site.graphql(LIST, { where, after: `A${endCursor}` })).errors[0].extensions.code).toBe(
    'BAD_USER_INPUT',
  );
});

const navy = { taxonomy: 'PA_COLOR', terms: ['navy'] };

test.each([
  [{ onSale: true }, { onSale: false }],
  [{ featured: true }, { featured: false }],
  [{ tagIn: ['gift'] }, { tagNotIn: ['gift'] }],
  [{ categoryIdIn: [51] }, { categoryIdNotIn: [51] }],
  [{ typeIn: ['SIMPLE'] }, { typeNotIn: ['SIMPLE'] }],
  [{ include: [284] }, { exclude: [284] }],
  [{ sku: 'hb-004, HB-012' }, { exclude: [276, 284] }],
  [{ rating: [0, 1, 2, 3] }, { rating: [4, 5] }],
  [{ attribute: 'pa_color', attributeTerm: 'navy' }, { attributes: { queries: [navy], relation: 'NOT_IN' } }],
  [{ taxonomyFilter: { or: [{ taxonomy: 'PA_SIZE', operator: 'EXISTS' }] } }, { typeNotIn: ['VARIABLE'] }],
])('%j and %j divide the catalogue between them', async (one, other) => {
  const [these, those] = [await ids(one), await ids(other)];
  expect(Math.min(these.length, those.length)).toBeGreaterThan(0);
  expect([...these, ...those].sort()).toEqual((await ids({})).sort());
});

test('a filter that is only half given is refused', async () => {
  for (const where of [{ attribute: 'pa_color' }, { taxonomyFilter: { and: [{ taxonomy: 'PRODUCT_CAT' }] } }]) {
    expect((await site.graphql(LIST, { where })).errors[0].extensions.code).toBe('BAD_USER_INPUT');
  }
});

test('drafts are listed for the shop manager alone', async () => {
  expect((await ids({}, 'manager1')).length).toBeGreaterThan(33);
  expect(await ids({ status: 'any' }, 'editor1')).toHaveLength(33);
});

test('variations are found by their options, and lead back to their product', async () => {
  const data = await site.data(/* GraphQL */ `
    query CatalogueVariations {
      variableProduct(id: 298) {
        variations(where: { attribute: "pa_color", attributeTerm: "red" }) {
          nodes {
            databaseId
            parent {
              node {
                databaseId
              }
            }
          }
        }
      }
      simpleProduct(id: 298) {
        name
      }
      productVariation(id: 299) {
        type
        attributes {
          nodes {
            label
            value
          }
        }
      }
      productsWithVariations(where: { sku: "HB-024,HB-024-0" }) {
        found
      }
      paColor(id: "navy", idType: SLUG) {
        variations(first: 100) {
          nodes {
            name
          }
        }
      }
    }
  `);
  expect(data.variableProduct.variations.nodes).toEqual([{ databaseId: 300, parent: { node: { databaseId: 298 } } }]);
  expect([data.simpleProduct, data.productsWithVariations.found]).toEqual([null, 2]);
  expect(data.productVariation.attributes.nodes[0]).toEqual({ label: 'Color', value: 'sea-green' });
  expect(new Set(data.paColor.variations.nodes.map(({ name }) => name.includes('Navy')))).toEqual(new Set([true]));
});

test('related products are on show and share a category or a tag, and up-sells are the chosen ones', async () => {
  const { product } = await site.data(/* GraphQL */ `
    query CatalogueRelated {
      product(id: 284) {
        upsell {
          nodes {
            databaseId
          }
        }
        related(first: 100, where: { shuffle: true }) {
          nodes {
            databaseId
          }
        }
      }
    }
  `);
  const sharing = await site.sql`
    select distinct other.post_id from post_terms own join post_terms other using (term_id) join terms on terms.id = term_id
    join posts on posts.id = other.post_id and status = 'publish'
    where own.post_id = 284 and other.post_id <> 284 and taxonomy in ('product_cat', 'product_tag')
      and posts.id not in (select post_id from post_terms join terms on terms.id = term_id where slug = 'exclude-from-catalog')`;
  expect(product.upsell.nodes).toEqual([{ databaseId: 277 }]);
  expect(product.related.nodes.map((node) => node.databaseId).sort()).toEqual(sharing.map((row) => row.postId).sort());
});

test("the shop's attributes list their terms and their products", async () => {
  const data = await site.data(/* GraphQL */ `
    query CatalogueAttributes {
      productAttributes(first: 1) {
        nodes {
          slug
          options
          terms {
            nodes {
              name
            }
          }
          products {
            found
          }
        }
      }
      productCategory(id: "jackets", idType: SLUG) {
        display
        productAttributes {
          nodes {
            name
          }
        }
      }
      variableProduct(id: 298) {
        localAttributes {
          nodes {
            name
            products {
              found
            }
          }
        }
        globalAttributes(first: 1) {
          nodes {
            terms {
              nodes {
                slug
              }
            }
          }
        }
      }
    }
  `);
  expect(data.productAttributes.nodes).toMatchObject([
    { slug: 'pa_color', options: ['navy', 'red', 'sea-green'], products: { found: 10 } },
  ]);
  expect(data.productCategory.productAttributes.nodes).toEqual([{ name: 'pa_color' }, { name: 'pa_size' }]);
  expect(data.variableProduct.localAttributes.nodes).toEqual([{ name: 'material', products: { found: 10 } }]);
  expect(data.variableProduct.globalAttributes.nodes[0].terms.nodes).toEqual([{ slug: 'red' }, { slug: 'sea-green' }]);
});

test('a page of products with every relation costs no more statements when it is longer', async () => {
  const query = /* GraphQL */ `
    query CatalogueRelations($first: Int) {
      products(first: $first, where: { orderby: { field: DATE } }) {
        nodes {
          name
          sku
          uri
          featured
          purchasable
          description
          shortDescription
          image {
            sourceUrl
          }
          galleryImages {
            nodes {
              sourceUrl
            }
          }
          productCategories {
            nodes {
              name
              image {
                id
              }
            }
          }
          reviews {
            averageRating
            edges {
              rating
              node {
                content
              }
            }
          }
          related(first: 3) {
            found
            nodes {
              name
            }
          }
          upsell {
            nodes {
              name
            }
          }
          ... on ProductWithAttributes {
            attributes {
              nodes {
                options
              }
            }
          }
          ... on GroupProduct {
            price
            products {
              nodes {
                name
              }
            }
          }
          ... on VariableProduct {
            price
            variations {
              nodes {
                price
                weight
                stockQuantity
                image {
                  id
                }
                attributes {
                  nodes {
                    value
                  }
                }
              }
            }
          }
        }
      }
    }
  `;
  async function statementsFor(first) {
    const before = site.statements.length;
    await site.data(query, { first });
    return site.statements.length - before;
  }
  await statementsFor(1);
  // Which answers arrive together varies from run to run, and with it how a few look-ups are batched.
  const [short, long] = [await statementsFor(11), await statementsFor(33)];
  expect(long).toBeLessThanOrEqual(short + 3);
});

test.each([
  [{}, '1234567.005', '$1,234,567.01'],
  [{}, '0', '$0.00'],
  [
    { currency: 'EUR', currency_pos: 'right_space', price_thousand_sep: '.', price_decimal_sep: ',' },
    '1234.5',
    '1.234,50\u00a0€',
  ],
  [{ currency: 'JPY', price_num_decimals: '0' }, '1234.5', '¥1,235'],
  [
    { currency: 'CHF', currency_pos: 'left_space', price_thousand_sep: '', price_decimal_sep: '.' },
    '1234',
    'CHF\u00a01234.00',
  ],
])('with the settings %j, %s is %s', (settings, amount, expected) => {
  const scope = site.system();
  const options = new Map(Object.entries(settings).map(([name, value]) => [`woocommerce_${name}`, value]));
  expect(formatPrice({ ...scope, site: createSite(scope.config, options) }, amount)).toBe(expected);
});
