import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { send } from '../support/client.js';
import { eventually, ROOT } from '../support/command.js';
import { describeWith } from '../support/needs.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor');
const EXAMPLE = path.join(ROOT, 'examples/federation');
const PUBLISHED = 177;
let draft, product, variation;

beforeAll(async () => {
  [draft] = await site.sql`select id, title from posts where type = 'post' and status = 'draft' order by id limit 1`;
  const withSku = (type) => site.sql`
    select p.id, p.slug, m.value as sku from posts p join post_meta m on m.owner_id = p.id and m.key = '_sku'
    where p.type = ${type} and p.status = 'publish' and m.value <> '' order by p.id limit 1`;
  [[product], [variation]] = await Promise.all([withSku('product'), withSku('product_variation')]);
});

const ENTITIES = /* GraphQL */ `
  query EntitiesByKey($representations: [_Any!]!) {
    _entities(representations: $representations) {
      ... on DatabaseIdentifier {
        databaseId
      }
    }
  }
`;
const idsOf = async (representations, login) =>
  (await site.data(ENTITIES, { representations }, login))._entities.map((node) => node?.databaseId ?? null);

test('entities are found by id, databaseId and sku, in the order asked', async () => {
  expect(
    await idsOf([
      { __typename: 'Post', id: btoa(`post:${PUBLISHED}`) },
      { __typename: 'MediaItem', databaseId: 20 },
      { __typename: 'Product', sku: product.sku },
      { __typename: 'ProductVariation', sku: variation.sku },
      { __typename: 'Category', databaseId: 1 },
      { __typename: 'User', id: btoa('user:2') },
    ]),
  ).toEqual([PUBLISHED, 20, product.id, variation.id, 1, 2]);
});

test('what is missing, of another type, or not for the viewer is null', async () => {
  const [{ id: subscriber }] = await site.sql`select id from users where login = 'subscriber1'`;
  const asked = [
    { __typename: 'Post', databaseId: draft.id },
    { __typename: 'User', databaseId: subscriber },
    { __typename: 'Page', databaseId: PUBLISHED },
    { __typename: 'Post', databaseId: 999_999 },
    { __typename: 'Product', sku: 'none' },
  ];
  expect(await idsOf(asked)).toEqual([null, null, null, null, null]);
  expect(await idsOf(asked, 'admin')).toEqual([draft.id, subscriber, null, null, null]);
});

test('a repeated key is answered each time, and a key that nothing can have spoils no other', async () => {
  const bySku = (sku) => ({ __typename: 'Product', sku });
  expect(await idsOf([product.sku, null, 'a\0', product.sku].map(bySku))).toEqual([product.id, null, null, product.id]);
  expect(await idsOf([])).toEqual([]);
});

test('a gateway may ask for thousands of entities, and each counts towards the cost', async () => {
  const many = (length) => Array.from({ length }, () => ({ __typename: 'MediaItem', databaseId: 20 }));
  const limitOf = async (query, count) =>
    (await site.graphql(query, { representations: many(count) })).errors?.[0].extensions.limit;
  const costly = ENTITIES.replace('...', '... on User { posts(first: 100) { nodes { content } } } ...');
  expect(await idsOf(many(3000))).toEqual(Array(3000).fill(20));
  expect([await limitOf(ENTITIES, 10_001), await limitOf(costly, 10), await limitOf(costly, 1000)]).toEqual([
    'nodes',
    undefined,
    'limits.cost',
  ]);
});

test('many entities cost the statements of few', async () => {
  async function cost(count) {
    const before = site.statements.length;
    await idsOf(
      Array.from({ length: count }, (_, n) => [
        { __typename: 'Post', databaseId: n + 30 },
        { __typename: 'User', databaseId: n + 1 },
        { __typename: 'Product', sku: `S${n}` },
      ]).flat(),
    );
    return site.statements.length - before;
  }
  expect(await cost(100)).toBe(await cost(3));
});

test('a representation with no key or no entity type is refused', async () => {
  for (const representation of [{ __typename: 'Post', slug: 'x' }, { __typename: 'Settings', id: '1' }, 7]) {
    const { errors } = await site.graphql(ENTITIES, { representations: [representation] });
    expect(errors[0].extensions.code).toBe('BAD_USER_INPUT');
  }
});

test('the command prints the SDL that the subgraph serves', async () => {
  const { stdout } = await site.cli('schema', '--subgraph');
  expect(stdout.trim()).toBe(
    (
      await site.data(/* GraphQL */ `
        query SubgraphSdl {
          _service {
            sdl
          }
        }
      `)
    )._service.sdl,
  );
  expect(stdout).toMatch(/^type Book .* @key\(fields: "id"\) @key\(fields: "databaseId"\) \{$/m);
});

describeWith('"npm ci" in examples/federation', fs.existsSync(path.join(EXAMPLE, 'node_modules')))(
  'behind Hive Gateway',
  () => {
    let gateway, url;
    beforeAll(async () => {
      const shelves = JSON.stringify([{ id: 'A1', sku: product.sku, noticeId: draft.id }]);
      gateway = spawn(process.execPath, ['start.mjs', `${(await site.serve()).url}/graphql`, '0', shelves], {
        cwd: EXAMPLE,
      });
      let output = '';
      for (const stream of [gateway.stdout, gateway.stderr]) stream.on('data', (chunk) => (output += chunk));
      await eventually(() => output.includes('is ready') || gateway.exitCode !== null, 100_000);
      url = /ready at (\S+)\/graphql/.exec(output)?.[1];
      if (!url) throw new Error(output);
    });
    afterAll(() => gateway.kill());

    test('a product gets a field from the other subgraph', async () => {
      expect(await send(url, `{ product(id: ${product.id}, idType: DATABASE_ID) { slug shelf { id } } }`)).toEqual({
        data: { product: { slug: product.slug, shelf: { id: 'A1' } } },
      });
    });

    test('the other subgraph leads to products and posts, and the token decides what is seen', async () => {
      const query = '{ shelves { pageInfo { hasNextPage } nodes { product { slug } notice { title(format: RAW) } } } }';
      const shelf = async (token) => (await send(url, query, {}, token)).data.shelves.nodes[0];
      expect(await shelf(await site.token('admin'))).toEqual({
        product: { slug: product.slug },
        notice: { title: draft.title },
      });
      expect(JSON.stringify(await shelf())).not.toContain(draft.title);
    });
  },
);
