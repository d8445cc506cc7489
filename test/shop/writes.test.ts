import { shopDerivations } from '../../src/shop/derivations.js';
import { loadMeta } from '../../src/store/meta.js';
import { posts } from '../../src/store/posts.js';
import { write } from '../../src/store/write.js';
import { eventually } from '../support/command.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');

const capitalized = (name) => name[0].toUpperCase() + name.slice(1);
function send(name, input, login) {
  const field = name.endsWith('Variation') ? 'variation' : name.endsWith('Review') ? 'review' : 'product';
  return site.graphql(
    `mutation ($input: ${capitalized(name)}Input!) { done: ${name}(input: $input) { it: ${field} { databaseId } } }`,
    { input },
    login,
  );
}
async function save(name, input, login = 'manager1') {
  const { data, errors } = await send(name, input, login);
  if (errors) throw new Error(JSON.stringify([errors, site.logs.at(-1)]));
  return data.done.it?.databaseId;
}
const codeOf = async (name, input, login = 'manager1') => (await send(name, input, login)).errors?.[0].extensions.code;

const READ = /* GraphQL */ `
  query SavedProduct($id: ID!) {
    contentNode(id: $id, idType: DATABASE_ID) {
      __typename
      ... on ProductUnion {
        name
        sku
        onSale
        dateOnSaleTo
        featured
        catalogVisibility
        totalSales
        averageRating
        reviewCount
        description
        image {
          databaseId
        }
        metaData {
          key
          value
        }
      }
      ... on ProductWithPricing {
        price
        regularPrice
        salePrice
      }
      ... on InventoriedProduct {
        stockStatus
        stockQuantity
        manageStock
      }
      ... on DownloadableProduct {
        downloads {
          name
          file
          fileType
        }
      }
      ... on ProductWithAttributes {
        attributes {
          nodes {
            name
            options
          }
        }
        defaultAttributes {
          nodes {
            name
            value
          }
        }
      }
      ... on Product {
        galleryImages {
          nodes {
            databaseId
          }
        }
        productCategories {
          nodes {
            slug
          }
        }
      }
      ... on SimpleProduct {
        crossSell {
          nodes {
            databaseId
          }
        }
      }
      ... on ExternalProduct {
        externalUrl
      }
    }
  }
`;
const read = async (id, login) => (await site.data(READ, { id }, login)).contentNode;
const storedPrices = async (id) => (await loadMeta(site.system(), 'post', id)).all('_price');
const nodes = (...ids) => ({ nodes: ids.map((databaseId) => ({ databaseId })) });

async function variableProduct(more = {}) {
  const attributes = [
    { name: 'pa_color', options: ['red', 'Moss Green'], variation: true },
    { name: 'Fit', options: ['Loose', 'Slim'], variation: true },
  ];
  const productId = await save('createProduct', { name: 'Smock', type: 'VARIABLE', attributes, ...more });
  const add = (color, input) =>
    save('createProductVariation', {
      productId,
      attributes: [{ attributeName: 'Color', attributeValue: color }],
      ...input,
    });
  return { productId, add };
}

test('a product keeps what it was given, and shows its files and sales only to those who edit it', async () => {
  const id = await save('createProduct', {
    name: 'Tide & Time',
    regularPrice: 12,
    featured: true,
    catalogVisibility: 'SEARCH',
    categories: [53],
    crossSellIds: [285, 273],
    images: [{ id: 12 }, { src: 'https://harbor.example/wp-content/uploads/2021/04/gull.jpg' }, { id: 10 }],
    downloads: [{ name: 'Tables', file: 'https://files.example/tides.pdf' }],
    metaData: [
      { key: 'color', value: 'blue' },
      { key: 'supplier', value: 'Quay Press' },
    ],
  });
  expect(await read(id)).toMatchObject({
    name: 'Tide & Time',
    price: '$12.00',
    featured: true,
    image: { databaseId: 12 },
    galleryImages: nodes(21, 10),
    crossSell: nodes(285, 273),
    productCategories: { nodes: [{ slug: 'boots' }] },
    metaData: [{ key: 'color', value: 'blue' }],
  });
  for (const login of [undefined, 'editor1']) {
    expect(await read(id, login)).toMatchObject({ downloads: null, totalSales: null, catalogVisibility: null });
  }
  expect(await read(id, 'manager1')).toMatchObject({
    downloads: [{ name: 'Tables', file: 'https://files.example/tides.pdf', fileType: 'application/pdf' }],
    totalSales: 0,
    catalogVisibility: 'SEARCH',
    metaData: [{ key: 'color' }, { key: 'supplier' }],
  });
});

test('an update changes only what it names, and null ends a sale', async () => {
  const id = await save('createProduct', { name: 'Cap', sku: 'CAP', regularPrice: 10, salePrice: 8 });
  await save('updateProduct', { id, type: 'EXTERNAL', externalUrl: 'https://caps.example/' });
  expect(await read(id)).toMatchObject({ __typename: 'ExternalProduct', sku: 'CAP', price: '$8.00' });
  await save('updateProduct', { id, sku: 'CAP', salePrice: null });
  expect(await read(id)).toMatchObject({ price: '$10.00', onSale: false, externalUrl: 'https://caps.example/' });
});

test('a counted stock decides its own status', async () => {
  const id = await save('createProduct', { name: 'Rope', manageStock: true, stockQuantity: 0 });
  expect((await read(id)).stockStatus).toBe('OUT_OF_STOCK');
  await save('updateProduct', { id, backorders: 'NOTIFY' });
  expect((await read(id)).stockStatus).toBe('ON_BACKORDER');
  await save('updateProduct', { id, stockQuantity: 3 });
  expect(await read(id)).toMatchObject({ stockStatus: 'IN_STOCK', stockQuantity: 3 });
});

test('a variable product, and a group that holds it, follow its variations', async () => {
  const { productId, add } = await variableProduct({
    defaultAttributes: [{ attributeName: 'fit', attributeValue: 'slim' }],
  });
  const group = await save('createProduct', { name: 'Kit', type: 'GROUPED', groupedProducts: [productId, 280] });
  const [red, moss] = await Promise.all([
    add('red', { regularPrice: 30, stockStatus: 'OUT_OF_STOCK' }),
    add('Moss Green', { regularPrice: 50, salePrice: 20 }),
  ]);
  expect(await read(productId)).toMatchObject({
    price: '$20.00 - $30.00',
    onSale: true,
    stockStatus: 'IN_STOCK',
    attributes: {
      nodes: [
        { name: 'pa_color', options: ['moss-green', 'red'] },
        { name: 'fit', options: ['Loose', 'Slim'] },
      ],
    },
    defaultAttributes: { nodes: [{ name: 'fit', value: 'Slim' }] },
  });
  expect([await storedPrices(productId), (await read(group)).price]).toEqual([['20', '30'], '$20.00 - $91.00']);

  await save('updateProductVariation', { id: moss, productId, visible: false });
  expect(await read(moss)).toBeNull();
  expect(await read(productId)).toMatchObject({ price: '$30.00', onSale: false, stockStatus: 'OUT_OF_STOCK' });

  await write(site.system(), (tx) => posts.remove(tx, [red]));
  expect([(await read(productId)).price, (await read(group)).price]).toEqual([null, '$91.00']);
});

test("a variation takes its product's name, image and stock", async () => {
  const { productId, add } = await variableProduct({ images: [{ id: 12 }], manageStock: true, stockQuantity: 0 });
  const id = await add('red', { regularPrice: 5, manageStock: 'parent' });
  expect(await read(id)).toMatchObject({ name: 'Smock - Red', image: { databaseId: 12 }, stockStatus: 'OUT_OF_STOCK' });
  await save('updateProduct', { id: productId, name: 'Jersey', stockQuantity: 4 });
  expect(await read(id)).toMatchObject({
    name: 'Jersey - Red',
    manageStock: 'PARENT',
    stockQuantity: 4,
    stockStatus: 'IN_STOCK',
  });
});

test("a product's password also hides its variations' descriptions", async () => {
  const { productId, add } = await variableProduct({ description: 'Trade only' });
  const id = await add('red', { description: 'Trade only' });
  await write(site.system(), (tx) => posts.update(tx, productId, { password: 'trade' }));
  expect([(await read(productId)).description, (await read(id)).description]).toEqual([null, null]);
  expect((await read(id, 'manager1')).description).toBe('<p>Trade only</p>\n');
});

test('a scheduled sale starts and ends by itself', async () => {
  const { productId, add } = await variableProduct();
  const inSeconds = (seconds) => new Date(Date.now() + seconds * 1000).toISOString();
  const priceBecomes = (price) =>
    eventually(async () => (await site.runDueJobs(), (await read(productId)).price === price));
  const id = await add('red', {
    regularPrice: 10,
    salePrice: 7,
    dateOnSaleFrom: '2999-01-01',
    dateOnSaleTo: '2999-01-31',
  });
  expect(await read(id)).toMatchObject({ price: '$10.00', onSale: false, dateOnSaleTo: '2999-01-31T23:59:59-05:00' });

  await save('updateProductVariation', { id, productId, dateOnSaleFrom: inSeconds(3) });
  await priceBecomes('$7.00');
  expect(await storedPrices(id)).toEqual(['7']);

  await save('updateProductVariation', { id, productId, dateOnSaleTo: inSeconds(2) });
  await priceBecomes('$10.00');
  await eventually(async () => (await read(id)).salePrice === null);
  expect(await storedPrices(id)).toEqual(['10']);
});

test('ratings follow the approved reviews', async () => {
  const id = await save('createProduct', { name: 'Lamp', reviewsAllowed: true });
  const review = await save('writeReview', { commentOn: id, rating: 5, content: 'Bright.' }, 'admin');
  await save('writeReview', { commentOn: id, rating: 2, content: 'Dim.' }, 'editor1');
  await send('writeReview', {
    commentOn: id,
    rating: 1,
    content: 'Held.',
    author: 'Guest',
    authorEmail: 'guest@mail.example',
  });
  expect(await read(id)).toMatchObject({ averageRating: 3.5, reviewCount: 2 });
  await save('updateReview', { id: review, rating: 4 }, 'admin');
  expect((await read(id)).averageRating).toBe(3);
  await save('deleteReview', { id: review }, 'admin');
  expect(await read(id)).toMatchObject({ averageRating: 2, reviewCount: 1 });
  await save('restoreReview', { id: review }, 'admin');
  expect((await read(id)).reviewCount).toBe(2);
  expect(await codeOf('writeReview', { commentOn: id, rating: 6, content: 'More.' })).toBe('BAD_USER_INPUT');
});

test('of two products given one SKU at once, one is refused', async () => {
  const codes = await Promise.all(['twin', 'TWIN'].map((sku) => codeOf('createProduct', { name: 'Twin', sku })));
  expect(codes.sort()).toEqual(['CONFLICT', undefined]);
});

test.each([
  ['createProduct', { name: ' ' }],
  ['createProduct', { name: 'X', regularPrice: -1 }],
  ['createProduct', { name: 'X', regularPrice: 5, salePrice: 5 }],
  ['createProduct', { name: 'X', dateOnSaleFrom: '2030-02-01', dateOnSaleTo: '2030-01-01' }],
  ['createProduct', { name: 'X', dateOnSaleFrom: 'soon' }],
  ['createProduct', { name: 'X', type: 'VARIABLE', regularPrice: 5 }],
  ['createProduct', { name: 'X', type: 'EXTERNAL', externalUrl: 'javascript:alert(1)' }],
  ['createProduct', { name: 'X', stockQuantity: 3 }],
  ['createProduct', { name: 'X', weight: 'heavy' }],
  ['createProduct', { name: 'X', images: [{ src: 'https://elsewhere.example/a.jpg' }] }],
  ['createProduct', { name: 'X', upsellIds: [177] }],
  ['createProduct', { name: 'X', categories: [22] }],
  ['createProduct', { name: 'X', defaultAttributes: [{ attributeName: 'pa_color' }] }],
  ['createProductVariation', { productId: 284 }],
  ['createProductVariation', { productId: 298, attributes: [{ attributeName: 'pa_color', attributeValue: 'navy' }] }],
])('%s refuses %j and stores nothing', async (name, input) => {
  const count = async () => (await site.sql`select count(*) from posts`)[0].count;
  const before = await count();
  expect([await codeOf(name, input), await count()]).toEqual(['BAD_USER_INPUT', before]);
});

test('only those who may edit products change them', async () => {
  const attempts = [
    ['createProduct', { name: 'X' }],
    ['updateProduct', { id: 284, regularPrice: 1 }],
    ['createProductVariation', { productId: 298 }],
    ['updateProductVariation', { id: 299, productId: 298, regularPrice: 1 }],
  ];
  for (const [name, input] of attempts) {
    expect([await codeOf(name, input, null), await codeOf(name, input, 'editor1')]).toEqual([
      'UNAUTHENTICATED',
      'FORBIDDEN',
    ]);
  }
  expect(await codeOf('updateProductVariation', { id: 299, productId: 295 })).toBe('NOT_FOUND');
});

test('after all of those writes, the look-up table is what a rebuild makes', async () => {
  const rows = async () => [...(await site.sql`select * from product_lookup order by id`)];
  const kept = await rows();
  await write(site.system(), (tx) => shopDerivations[0].rebuild(tx));
  expect(await rows()).toEqual(kept);
});
