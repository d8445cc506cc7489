import { useSite } from '../support/site.js';

const site = useSite('harbor', { env: { PRESSGATE_CACHE: 'off' }, config: { limits: { cost: 2000 } } });
beforeAll(() => import('graphql-jit'));

const listing = (name) => `query ${name}($n: Int, $status: PostStatusEnum) {
  posts(first: $n, where: { status: $status }) { nodes { title tags(first: $n) { nodes { name } } } } }`;

async function reply(params, { headers, login } = {}) {
  const init = { method: 'POST', headers: { 'content-type': 'application/json', ...headers } };
  const response = await site.fetch('/graphql', { ...init, body: JSON.stringify(params) }, login);
  const { 'x-request-id': _id, ...kept } = Object.fromEntries(new Headers([...response.headers]));
  return { status: response.status, headers: kept, text: await response.text() };
}

const deep = JSON.parse(`${'['.repeat(300)}${']'.repeat(300)}`);
const usual = { variables: { n: 2 } };

test.each([
  ['Usual', 200, usual],
  ['Named', 200, { ...usual, operationName: 'Named' }],
  ['Negotiated', 200, usual, { headers: { accept: 'application/graphql-response+json' } }],
  ['Streamed', 200, usual, { headers: { accept: 'text/event-stream' } }],
  ['FromAPage', 200, usual, { headers: { origin: 'https://front.example' } }],
  ['AsEditor', 200, { variables: { n: 2, status: 'DRAFT' } }, { login: 'admin' }],
  ['AsVisitor', 200, { variables: { n: 2, status: 'DRAFT' } }],
  ['Failing', 200, { variables: { n: -1 } }],
  ['Costly', 'refused', { variables: { n: 100 } }],
  ['Deep', 'refused', { variables: { n: 2, deep } }],
  ['Mistyped', 'refused', { variables: { n: 'two' } }],
  ['Listed', 'refused', { variables: [], operationName: 'Other' }],
  ['Misnamed', 'refused', { ...usual, operationName: 'Other' }],
  ['Stray', 'refused', { ...usual, stray: 1 }],
  ['Mishashed', 'refused', { ...usual, extensions: { persistedQuery: { sha256Hash: 'none' } } }],
])(
  'the request %s has the same reply before and after its query becomes frequent',
  async (name, outcome, params, options = {}) => {
    const query = listing(name);
    const first = await reply({ query, ...params }, options);
    expect(first.text.includes('"data"') ? first.status : 'refused').toBe(outcome);
    for (let round = 0; round < 30; round++) await reply({ query, ...usual }, { headers: options.headers });
    for (let round = 0; round < 3; round++) expect(await reply({ query, ...params }, options)).toEqual(first);
  },
);

test('a frequent query that fails is run once, and not again to report it', async () => {
  const query =
    'query ($after: String) { post(id: 96, idType: DATABASE_ID) { title } posts(after: $after) { nodes { id } } }';
  for (let round = 0; round < 30; round++) await reply({ query });
  site.statements.length = 0;
  expect((await reply({ query, variables: { after: 'nonsense' } })).text).toContain('BAD_USER_INPUT');
  expect(site.statements).toHaveLength(1);
});
