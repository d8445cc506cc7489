import { buildSchema, parse } from 'graphql';
import { compilesFaithfully } from '../../src/graphql/compiler-gaps.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor', { env: { PRESSGATE_CACHE: 'off' } });
// With the compiler loaded, an operation is compiled within a request or two of becoming frequent.
beforeAll(() => import('graphql-jit'));

async function reply(query, variables) {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' } };
  const response = await site.fetch('/graphql', { ...init, body: JSON.stringify({ query, variables }) });
  return { status: response.status, body: JSON.parse(await response.text()) };
}

test.each([
  ['a variable inside JSON', 'query ($id: Int) { wpQuery(args: { p: $id }) { ids } }', [{ id: 96 }, { id: 76 }]],
  [
    'a fragment that is spread twice',
    `query ($a: Boolean!) { post(id: 96, idType: DATABASE_ID) { ...F @skip(if: $a) ...F @include(if: $a) } }
     fragment F on Post { title }`,
    [{ a: true }, { a: false }],
  ],
  ['a variable of the wrong type', 'query ($n: Int) { posts(first: $n) { nodes { id } } }', [{ n: 1 }, { n: 'one' }]],
  ['a field that fails', 'query ($n: Int) {\r\n  posts(first: $n) { nodes { id } } }', [{ n: 1 }, { n: -1 }]],
  ['an inherited name', 'query ($valueOf: Int) { posts(first: $valueOf) { nodes { id } } }', [{}]],
  [
    'an optional filter',
    'query ($text: String) { posts(where: { search: $text }) { nodes { id } } }',
    [{ text: 'harbor' }, {}],
  ],
])('a query with %s has the same reply once it is frequent', async (_name, query, cases) => {
  const replies = () => Promise.all(cases.map((variables) => reply(query, variables)));
  const first = await replies();
  expect(first[0].body.errors).toBeUndefined();
  for (let round = 0; round < 30; round++) expect(await replies()).toEqual(first);
});

const schema = buildSchema(`
  scalar JSON
  input Where { text: String, size: Int = 5, ids: [ID], extra: JSON }
  input Choice @oneOf { a: Int, b: Int }
  type Query { list(where: Where, args: JSON, first: Int! = 10, choice: Choice): Int }`);

test.each([
  [true, 'query ($v: String, $id: ID, $j: JSON) { list(where: { text: $v, ids: [$id], extra: $j }, args: $j) }'],
  [true, 'query ($v: Int!) { list(first: $v, args: { a: [1] }) @include(if: true) }'],
  [true, 'query ($v: Where) { list(where: $v) }'],
  [false, 'query ($v: JSON) { list(args: [$v]) }'],
  [false, 'query ($v: Int) { list(where: { extra: { a: [{ b: $v }] } }) }'],
  [false, 'query ($v: Int) { list(where: { size: $v }) }'],
  [false, 'query ($v: Int) { list(first: $v) }'],
  [false, 'query ($v: Choice) { list(choice: $v) }'],
  [false, '{ __proto__: list }'],
])('it is %s that this may be compiled: %s', (expected, query) => {
  expect(compilesFaithfully(schema, parse(query))).toBe(expected);
});
