import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { print } from 'graphql';
import { auditServer } from 'graphql-http';
import { scratchFolder } from '../support/command.js';
import { useSite } from '../support/site.js';

const sha256 = (text) => createHash('sha256').update(text).digest('hex');
const TITLE = gql(/* GraphQL */ `
  query SiteTitle {
    generalSettings {
      __typename
      title
    }
  }
`);

/** A real Apollo Client with persisted queries, and the requests that it makes. */
function apollo(url, options) {
  const requests = [];
  async function recording(target, init) {
    const response = await fetch(target, init);
    requests.push({ method: init.method, target, etag: response.headers.get('etag') });
    return response;
  }
  const link = new PersistedQueryLink({ useGETForHashedQueries: true, ...options }).concat(
    new HttpLink({ uri: `${url}/graphql`, fetch: recording }),
  );
  const client = new ApolloClient({ link, cache: new InMemoryCache() });
  return { requests, ask: async (query) => (await client.query({ query, fetchPolicy: 'no-cache' })).data };
}

describe('an open server', () => {
  const site = useSite('harbor');
  let url;
  beforeAll(async () => ({ url } = await site.serve()));

  test('every MUST and SHOULD of the graphql-http audits passes', async () => {
    const results = (await auditServer({ url: `${url}/graphql`, fetchFn: fetch })).filter(
      ({ name }) => !name.startsWith('MAY'),
    );
    expect(results.length).toBeGreaterThan(30);
    expect(results.filter(({ status }) => status !== 'ok').map(({ name, reason }) => `${name}: ${reason}`)).toEqual([]);
  });

  test('Apollo Client registers a query once, then sends its hash by GET and can revalidate by ETag', async () => {
    const { requests, ask } = apollo(url, { sha256 });
    expect(await ask(TITLE)).toEqual(await ask(TITLE));
    expect(requests.map(({ method }) => method)).toEqual(['GET', 'POST', 'GET']);

    const { target, etag } = requests[2];
    const revalidate = async () =>
      (await fetch(target, { headers: { 'if-none-match': etag, accept: 'application/json' } })).status;
    expect([await revalidate(), await revalidate()]).toEqual([304, 304]);
    const rename = /* GraphQL */ `
      mutation RenameSite {
        updateSettings(input: { generalSettingsTitle: "Renamed" }) {
          clientMutationId
        }
      }
    `;
    const { send } = await import('../support/client.js');
    await send(url, rename, {}, await site.token('admin'));
    expect(await revalidate()).toBe(200);
  });

  test('a query cannot be registered under the hash of another', async () => {
    const body = JSON.stringify({
      query: '{ __typename }',
      extensions: { persistedQuery: { version: 1, sha256Hash: sha256('other') } },
    });
    const response = await site.fetch('/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    expect(response.status).toBe(400);
  });
});

describe('a server with an allow-list', () => {
  const allowedOperations = path.join(scratchFolder(), 'operations.json');
  fs.writeFileSync(allowedOperations, JSON.stringify({ operations: [{ id: 'site-title', body: print(TITLE) }] }));
  const site = useSite('harbor', { config: { allowedOperations } });
  const other = '{ posts { totalCount } }';

  test('it runs a listed operation by its ID or its text, and no other, even if registered', async () => {
    const { url } = await site.serve();
    const { requests, ask } = apollo(url, { generateHash: () => 'site-title' });
    expect((await ask(TITLE)).generalSettings.title).toBe(site.system().site.option('blogname'));
    expect(requests).toHaveLength(1);
    expect((await site.graphql(print(TITLE).replace(/\s+/g, ' '))).errors).toBeUndefined();

    await expect(apollo(url, { sha256 }).ask(gql(other))).rejects.toThrow(/403|allowedOperations/);
    expect((await site.graphql(other, {}, 'editor1')).errors[0].extensions.code).toBe('FORBIDDEN');
  });

  test('an administrator may still run anything', async () => {
    expect((await site.data(other, {}, 'admin')).posts.totalCount).toBeGreaterThan(0);
  });
});
