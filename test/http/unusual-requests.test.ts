import { useSite } from '../support/site.js';

const site = useSite('harbor', { config: { maxSubscriptions: 1 } });

const post = (body, headers = {}) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json', ...headers },
  body: JSON.stringify(body),
});
async function reply(route, init, login) {
  const response = await site.fetch(route, init, login);
  return { status: response.status, ...JSON.parse(await response.text()) };
}
const refusal = (status, code, text) => ({
  status,
  errors: [{ message: expect.stringContaining(text), extensions: { code } }],
});
const FIRST = 'query ($n: Int) { posts(first: $n) { nodes { id } } }';
const SKIP = 'query ($a: Boolean = true) { posts { nodes { id @skip(if: $a) } } }';

test.each([
  ['variables that are not JSON', '?query={__typename}&variables={', {}, refusal(400, 'BAD_REQUEST', 'must be JSON')],
  [
    'an unknown content type',
    '',
    post({}, { 'content-type': 'text/xml' }),
    refusal(415, 'BAD_REQUEST', 'Content-Type'),
  ],
  ['a batch', '', post([{ query: '{ __typename }' }]), refusal(400, 'BAD_REQUEST', 'Batching')],
  ['a wrong variable', '', post({ query: FIRST, variables: { n: 'x' } }), refusal(400, 'BAD_USER_INPUT', '$n')],
  ['a null for a default', '', post({ query: SKIP, variables: { a: null } }), refusal(200, 'BAD_USER_INPUT', '"if"')],
])('a request with %s is told its mistake', async (_name, search, init, expected) => {
  expect(await reply(`/graphql${search}`, init)).toMatchObject(expected);
});

test('the result of a mutation is sent even to a client that accepts no JSON', async () => {
  const query = 'mutation { createTag(input: { name: "Plain" }) { tag { name } } }';
  expect(await reply('/graphql', post({ query }, { accept: 'text/plain' }), 'admin')).toEqual({
    status: 200,
    data: { createTag: { tag: { name: 'Plain' } } },
  });
});

test('a subscription that cannot be streamed is refused, and leaves room for the next', async () => {
  const query = 'subscription { mediaChanged { action } }';
  for (const accept of ['application/json', 'multipart/mixed;subscriptionSpec=1.0', 'application/json']) {
    expect(await reply('/graphql', post({ query }, { accept }))).toMatchObject(
      refusal(406, 'BAD_REQUEST', 'text/event-stream'),
    );
  }
});
