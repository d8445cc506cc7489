import fc from 'fast-check';
import { createPost } from '../../src/content/write/save-post.js';
import { setMeta } from '../../src/store/meta.js';
import { setOption } from '../../src/store/options.js';
import { posts } from '../../src/store/posts.js';
import { terms } from '../../src/store/terms.js';
import { write } from '../../src/store/write.js';
import { eventually } from '../support/command.js';
import { useSite } from '../support/site.js';

const site = useSite('harbor', { config: { cache: { megabytes: 1, cdnSeconds: 60 } } });

const FRONT_PAGE = /* GraphQL */ `
  query CachedFrontPage {
    generalSettings {
      title
    }
    posts(first: 5) {
      totalCount
      nodes {
        title
        uri
        excerpt
        featuredImageDatabaseId
        categories {
          nodes {
            name
            count
          }
        }
      }
    }
  }
`;

const get = (query, login) => site.fetch(`/graphql?query=${encodeURIComponent(query)}`, {}, login);
const cached = async (query, login) => JSON.parse(await (await get(query, login)).text());
// A body of unknown length is never a cache key.
const uncached = (query) => site.graphql(query);

async function statementsFor(work) {
  const before = site.statements.length;
  await work();
  return site.statements.length - before;
}

test('a repeated request costs no statement, and many at once cost those of one', async () => {
  await cached(FRONT_PAGE);
  expect(await statementsFor(() => cached(FRONT_PAGE))).toBe(0);
  const one = await statementsFor(() => cached(`${FRONT_PAGE} # once`));
  expect(
    await statementsFor(() => Promise.all(Array.from({ length: 20 }, () => cached(`${FRONT_PAGE} # together`)))),
  ).toBe(one);
});

test("one viewer's answer never reaches another", async () => {
  const drafts = '{ posts(where: { status: DRAFT }) { nodes { title } } }';
  const seenBy = async (login) => (await cached(drafts, login)).data.posts?.nodes.length ?? 0;
  expect([await seenBy(), await seenBy('admin'), await seenBy()].map(Boolean)).toEqual([false, true, false]);
});

test('a CDN may keep what visitors see, but not what a user sees or what is left to chance', async () => {
  const keeping = async (...args) => (await get(...args)).headers.get('cache-control');
  const random = '{ wpQuery(args: "orderby=rand") { ids } }';
  expect(await keeping(FRONT_PAGE)).toBe('public, max-age=0, s-maxage=60');
  expect(await keeping(FRONT_PAGE, 'admin')).toBe('private, no-cache');
  expect(await keeping(random)).toBe('private, no-cache');
  expect(await statementsFor(() => cached(random))).toBeGreaterThan(0);
});

test('past its size, the cache forgets the oldest replies', async () => {
  await cached(FRONT_PAGE);
  for (let n = 0; n < 150; n++) await cached(`{ __typename } # ${String(n).padEnd(4000, 'x')}`);
  expect(await statementsFor(() => cached(FRONT_PAGE))).toBeGreaterThan(0);
});

test('cached answers equal uncached ones under random writes, with reads in flight', async () => {
  const newest = async () =>
    (await site.sql`select id from posts where type = 'post' and status = 'publish' order by date desc limit 1`)[0].id;
  const writes = {
    publish: (tx, text) => createPost(tx, 'post', { title: text, status: 'publish', authorId: 1 }),
    retitle: async (tx, text) => posts.update(tx, await newest(), { title: text }),
    rewrite: async (tx, text) => posts.update(tx, await newest(), { content: text, excerpt: '' }),
    withdraw: async (tx) => posts.update(tx, await newest(), { status: 'draft' }),
    feature: async (tx, text) => setMeta(tx, 'post', await newest(), { _thumbnail_id: String(20 + text.length) }),
    renameTerm: (tx, text) => terms.update(tx, 1, { name: text }),
    renameSite: (tx, text) => setOption(tx, 'blogname', text),
  };
  const step = fc.tuple(fc.constantFrom(...Object.keys(writes)), fc.stringMatching(/^[a-z]{1,5}$/));
  await fc.assert(
    fc.asyncProperty(step, async ([name, text]) => {
      await Promise.all([cached(FRONT_PAGE), write(site.system(), (tx) => writes[name](tx, text)), cached(FRONT_PAGE)]);
      expect(await cached(FRONT_PAGE)).toEqual(await uncached(FRONT_PAGE));
    }),
    { seed: 7, numRuns: 60 },
  );
});

test('a server that loses its notification connection stops using its cache, and starts again when it is back', async () => {
  const { changes } = site.app.services;
  await cached(FRONT_PAGE);
  const name = new URL(site.env.DATABASE_URL).pathname.slice(1);
  const { default: postgres } = await import('postgres');
  const outside = postgres(process.env.TEST_SERVER_URL, { max: 1 });
  await outside`alter database ${outside(name)} allow_connections false`;
  await outside`select pg_terminate_backend(pid) from pg_stat_activity where datname = ${name} and query ilike 'listen%'`;
  await eventually(() => !changes.connected);

  await site.sql`update posts set title = 'Unannounced' where type = 'post'`;
  expect((await cached(FRONT_PAGE)).data.posts.nodes[0].title).toBe('Unannounced');

  await outside`alter database ${outside(name)} allow_connections true`;
  await outside.end();
  await eventually(() => changes.version !== undefined);
  await cached(FRONT_PAGE);
  expect(await statementsFor(() => cached(FRONT_PAGE))).toBe(0);
});
