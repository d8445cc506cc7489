import fs from 'node:fs';
import { getIntrospectionQuery, getOperationAST, parse, validate } from 'graphql';
import { createSchema } from '../../src/graphql/create-schema.js';
import { EXAMPLES } from '../../src/graphql/examples.js';
import { checkShape } from '../../src/graphql/limits/check-shape.js';
import { costOf } from '../../src/graphql/limits/query-cost.js';
import { useSite } from '../support/site.js';
import { bearer, codeOf, post, WHO } from '../users/client.js';

const site = useSite('harbor');
const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join(' ');
const nested = (count, open, middle, close) => open.repeat(count) + middle + close.repeat(count);
const pages = (size) =>
  `posts(first: ${size}) { nodes { author { node { posts(first: ${size}) { nodes { author { node { posts(first: ${size}) { nodes { ${repeat(10, (n) => `t${n}: title`)} } } } } } } } } } }`;

describe('on a server with 192 MB of heap', () => {
  let server;
  beforeAll(async () => (server = await site.serve({ NODE_OPTIONS: '--max-old-space-size=192' })));

  test.each([
    ['limits.bodyBytes', '{ __typename }', { padding: 'x'.repeat(20 * 2 ** 20) }],
    ['limits.tokens', `{ ${repeat(200_000, () => 'a')} }`],
    ['limits.depth', `{ post(id: 1) ${nested(125, '{ author { node ', '{ id }', '} }')} }`],
    ['limits.depth', `{ ...F0 } ${repeat(250, (n) => `fragment F${n} on Post { parent { ...F${n + 1} } }`)}`],
    ['limits.aliases', `{ ${repeat(2000, (n) => `a${n}: __typename`)} }`],
    [
      'limits.fields',
      `{ ...F0 } ${repeat(20, (n) => `fragment F${n} on Post { a { ...F${n + 1} } b { ...F${n + 1} } }`)}`,
    ],
    ['limits.cost', `{ ${pages(100)} }`],
    ['limits.cost', `query ($size: Int) { ${pages('$size')} }`, { size: 100 }],
    ['limits.cost', `query ($size: Int = 100) { ...All } fragment All on RootQuery { ${pages('$size')} }`],
    [
      'limits.cost',
      `{ ${repeat(100, (n) => `s${n}: __schema { ...S }`)} } fragment S on __Schema { types { fields { name args { name type { name kind } } } } }`,
    ],
    ['repetition', `{ ${repeat(5000, () => '__typename')} }`],
    ['repetition', `{ __typename } fragment Unused on Post { ${repeat(5000, () => 'id')} }`],
    ['repetition', `{ ...F0 } ${repeat(60, (n) => `fragment F${n} on RootQuery { ...F${n + 1} ...F${n + 1} }`)}`],
    ['repetition', `{ post(id: [${repeat(9000, String)}]) { id } ${repeat(100, () => 'post(id: 1) { id }')} }`],
    ['operations', repeat(1000, (n) => `query Q${n} { __typename }`)],
    ['nesting', `{ posts(where: ${nested(2000, '[', '1', ']')}) { __typename } }`],
    ['nesting', '{ __typename }', { deep: JSON.parse(nested(2000, '[', '1', ']')) }],
  ])('a request far past %s is refused by that name (%#)', async (limit, query, variables = {}) => {
    const reply = await post(server, query, variables);
    expect(reply).toMatchObject({
      errors: [{ message: expect.stringContaining(limit), extensions: { code: 'LIMIT_EXCEEDED', limit } }],
    });
    expect(reply.data).toBeUndefined();
  });

  test('a body that does not say its length is cut off at the limit, and a small one is read', async () => {
    const send = (chunks) =>
      fetch(`${server.url}/graphql`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: ReadableStream.from(chunks.map((chunk) => Buffer.from(chunk))),
        duplex: 'half',
      });
    expect((await send(Array(20).fill(' '.repeat(2 ** 20)))).status).toBe(413);
    expect(await (await send(['{"query":', '"{__typename}"}'])).json()).toEqual({ data: { __typename: 'RootQuery' } });
  });

  test.each([
    ['filter nesting', { meta_query: JSON.parse(nested(90, '[{"key":"color"},', '{"key":"price"}', ']')) }],
    ['list length', { post__in: Array.from({ length: 100_000 }, (_, id) => id + 1) }],
    ['search terms', { s: repeat(10_000, (n) => `word${n}`) }],
  ])('a query far past the limit on %s is refused', async (_limit, args) => {
    const query = /* GraphQL */ `
      query PastAFilterLimit($args: JSON) {
        wpQuery(args: $args) {
          ids
        }
      }
    `;
    expect(codeOf(await post(server, query, { args }))).toBe('LIMIT_EXCEEDED');
  });

  test('many large queries that all differ do not fill the memory', async () => {
    for (let round = 0; round < 120; round++) await post(server, `{ __typename } # ${round} ${'x'.repeat(1_900_000)}`);
    expect((await post(server, WHO)).data).toEqual({ viewer: null });
  });
});

test('a fragment that includes itself is an ordinary mistake', async () => {
  const { errors } = await site.graphql('{ ...A } fragment A on RootQuery { ...B } fragment B on RootQuery { ...A }');
  expect(errors[0].message).toMatch(/within itself/);
});

test('a query that is refused with large pages runs with small ones', async () => {
  const query = `query ($size: Int) { ${pages('$size')} }`;
  expect(codeOf(await site.graphql(query, { size: 100 }))).toBe('LIMIT_EXCEEDED');
  expect((await site.data(query, { size: 2 })).posts.nodes).toHaveLength(2);
});

test.each([
  ['posts_per_page=-1'],
  ['posts%5Fper_page=1000'],
  [{ nopaging: true }],
  ['{"posts_per_page": 1000}'],
  ['+posts_per_page=1000'],
])('wpQuery costs its page size when given %j', async (args) => {
  const query = `query ($args: JSON) { wpQuery(args: $args) { nodes { ... on Post { author { node { posts(first: 100) { nodes { content } } } } } } } }`;
  expect((await site.graphql(query, { args })).errors[0].extensions.limit).toBe('limits.cost');
  expect(codeOf(await site.graphql(query, { args: 'posts_per_page=1' }))).toBeUndefined();
});

test('the fullest introspection query fits', async () => {
  const options = {
    specifiedByUrl: true,
    directiveIsRepeatable: true,
    schemaDescription: true,
    inputValueDeprecation: true,
    oneOf: true,
  };
  expect((await site.data(getIntrospectionQuery(options))).__schema.types.length).toBeGreaterThan(100);
});

test("the conformance queries, GraphiQL's examples and a front end's heaviest queries fit", () => {
  const folder = new URL('../conformance/sites/harbor/cases/', import.meta.url);
  const recorded = fs
    .readdirSync(folder)
    .flatMap((file) => fs.readFileSync(new URL(file, folder), 'utf8').trim().split('\n'))
    .flatMap((line) => JSON.parse(line).steps ?? [])
    .filter(({ query }) => query);
  const heavy = [
    `{ menuItems(first: 100) { nodes { ${nested(3, 'id label url childItems(first: 100) { nodes { ', 'id label url', ' } }')} } } }`,
    `{ comments(first: 100) { nodes { ${nested(4, 'id content replies(first: 100) { nodes { ', 'id content', ' } }')} } } }`,
    `{ posts(first: 100) { nodes { content tags(first: 100) { nodes { name uri } } comments(first: 100) { nodes { content } } } } }`,
    `{ products(first: 100) { nodes { ... on VariableProduct { variations(first: 100) { nodes { id name price stockStatus image { sourceUrl altText } attributes { nodes { name value } } } } } } } }`,
  ];
  const { config, site: content } = site.system();
  const schema = createSchema(content);
  expect(recorded.length).toBeGreaterThan(250);
  expect(heavy.flatMap((query) => validate(schema, parse(query)))).toEqual([]);
  for (const { query, variables = {} } of [...recorded, ...[...EXAMPLES, ...heavy].map((query) => ({ query }))]) {
    const document = parse(query);
    checkShape(document, config.limits);
    expect(costOf(schema, document, getOperationAST(document), config.maxPageSize)(variables)).toBeLessThan(
      config.limits.cost,
    );
  }
});

describe('with a short statement time', () => {
  const slow = useSite('harbor', { config: { limits: { statementSeconds: 0.5 } } });

  test('a costly REGEXP is stopped, and the server goes on', async () => {
    await slow.sql`insert into post_meta (owner_id, key, value) values (76, 'color', ${'a'.repeat(3000)})`;
    const args = {
      meta_query: [{ key: 'color', compare: 'REGEXP', value: '^(a*)(a*)(a*)(a*)(a*)\\1\\2\\3\\4\\5(a{7})\\6b?a\\1$' }],
    };
    const query = /* GraphQL */ `
      query CostlyPattern($args: JSON) {
        wpQuery(args: $args) {
          ids
        }
      }
    `;
    const reply = await post(slow, query, { args });
    expect([codeOf(reply), reply.errors?.[0].message]).toEqual([
      'LIMIT_EXCEEDED',
      expect.stringContaining('limits.statementSeconds'),
    ]);
    expect((await post(slow, WHO, {}, bearer(await slow.token('admin')))).data.viewer.username).toBe('admin');
  });
});
