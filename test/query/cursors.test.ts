import fc from 'fast-check';
import { pagePosts } from '../../src/content/find/page-posts.js';
import { posts } from '../../src/store/posts.js';
import { terms } from '../../src/store/terms.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';
import { addPosts, idsOf } from './rows.js';

const site = useSite('blank', { config: { publicMetaKeys: ['rank', 'when'], maxPageSize: 50 } });
let tags;

// Few distinct values, so that ties and missing values are everywhere.
const post = () =>
  fc.record({
    title: fc.constantFrom('Tide', 'tide ', 'Tíde', 'tide keel', '', '港 tide', '"\\'),
    slug: fc.constantFrom('a', 'b', ''),
    date: fc.constantFrom('2020-01-01 00:00:00', '2021-06-01 10:00:00', '2022-01-01 00:00:00'),
    menuOrder: fc.integer({ min: -1, max: 1 }),
    content: fc.constant('tide keel'),
    terms: fc.subarray(tags),
    meta: fc.record(
      {
        rank: fc.constantFrom('1', '1.50', '-2', 'x', ['3', '0'], [null]),
        when: fc.constantFrom('2024-01-01', 'tbd', '20230101'),
      },
      { requiredKeys: [] },
    ),
  });

const either = (key, type) => ({ relation: 'OR', [key]: { key, type }, none: { key, compare: 'NOT EXISTS' } });
const step = fc.tuple(
  fc.constantFrom(
    'date',
    'title',
    'name',
    'menu_order',
    'ID',
    'rank',
    'when',
    'meta_value_num',
    'RAND(7)',
    'search_relevance',
  ),
  fc.constantFrom('ASC', 'DESC'),
);
const query = fc
  .tuple(
    fc.array(step, { maxLength: 3 }),
    fc.constantFrom({}, { tag: 'one' }, { tag: 'one,two' }, { s: 'tide keel' }),
    fc.constantFrom(
      {},
      { meta_key: 'rank' },
      { meta_query: [either('rank', 'CHAR'), either('when', 'DATE')] },
      { meta_query: [either('rank', 'DECIMAL(4,1)'), either('when', 'BINARY')] },
    ),
  )
  .map(([steps, filter, meta]) => ({ ...filter, ...meta, orderby: Object.fromEntries(steps) }));

beforeAll(async () => {
  tags = await write(site.system(), (tx) =>
    Promise.all(
      ['one', 'two'].map(async (slug) => (await terms.insert(tx, { taxonomy: 'post_tag', name: slug, slug })).id),
    ),
  );
  await addPosts(site, fc.sample(post(), { seed: 1, numRuns: 30 }));
});

const page = async (args, request) => pagePosts(await site.scope(), args, request);
const idsIn = ({ edges }) => edges.map(({ node }) => node.id);

async function walk(args, size, backwards, betweenPages = async () => undefined) {
  let [ids, cursor] = [[], undefined];
  for (;;) {
    const result = await page(args, backwards ? { last: size, before: cursor } : { first: size, after: cursor });
    ids = backwards ? [...idsIn(result), ...ids] : [...ids, ...idsIn(result)];
    if (!(backwards ? result.hasPreviousPage : result.hasNextPage)) return ids;
    cursor = result.edges.at(backwards ? 0 : -1).cursor;
    await betweenPages();
  }
}

test('a walk in either direction meets each post once, in the order of the whole list', async () => {
  const property = fc.asyncProperty(
    query,
    fc.integer({ min: 1, max: 9 }),
    fc.boolean(),
    async (args, size, backwards) => {
      expect(await walk(args, size, backwards)).toEqual(await idsOf(site, args));
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 120 });
});

test('a walk neither skips nor repeats while posts are added', async () => {
  const property = fc.asyncProperty(
    query,
    fc.boolean(),
    fc.array(post(), { minLength: 3, maxLength: 3 }),
    async (args, backwards, more) => {
      const [before, waiting] = [await idsOf(site, args), [...more]];
      const met = await walk(args, 8, backwards, () => addPosts(site, waiting.splice(0, 1)));
      expect(met.filter((id) => before.includes(id))).toEqual(before);
      expect(new Set(met).size).toBe(met.length);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 12 });
});

test('a random order holds from page to page', async () => {
  expect((await walk({ orderby: 'rand' }, 7, false)).toSorted()).toEqual((await idsOf(site, {})).toSorted());
});

test('a cursor outlives its post', async () => {
  const ids = await idsOf(site, {});
  const { cursor, node } = (await page({}, { first: 2 })).edges[1];
  await write(site.system(), (tx) => posts.remove(tx, [node.id]));
  expect(idsIn(await page({}, { first: 2, after: cursor }))).toEqual(ids.slice(2, 4));
});

test("a term's archive follows a change of date", async () => {
  const oldest = (await idsOf(site, { tag: 'one' })).at(-1);
  await write(site.system(), (tx) => posts.update(tx, oldest, { date: '2023-01-01 00:00:00' }));
  expect(idsIn(await page({ tag: 'one' }, { first: 1 }))).toEqual([oldest]);
});

test('two cursors bound a page, an offset skips, and the total ignores both', async () => {
  const ids = await idsOf(site, {});
  const { edges } = await page({}, { first: 8 });
  const result = await page({}, { first: 10, after: edges[1].cursor, before: edges[6].cursor, offset: 1 });
  expect([idsIn(result), await result.total()]).toEqual([ids.slice(3, 6), ids.length]);
  expect(idsIn(await page({}, { last: 2, offset: 1 }))).toEqual(ids.slice(-3, -1));
});

test('a page size is clamped to the configured cap', async () => {
  expect((await page({}, { first: 5000 })).edges).toHaveLength(50);
});

test('pages and totals asked for together take one statement each', async () => {
  const lists = [-1, 0, 1].map((order) => ({ menu_order: order + 1, post__not_in: [order + 5, 99], orderby: 'title' }));
  const expected = await Promise.all(lists.map((args) => idsOf(site, args)));
  const scope = await site.scope();
  site.statements.length = 0;
  const pages = await Promise.all(lists.map((args) => pagePosts(scope, args, { first: 4 })));
  expect(site.statements).toHaveLength(1);
  expect(pages.map(idsIn)).toEqual(expected.map((ids) => ids.slice(0, 4)));
  expect(await Promise.all(pages.map((each) => each.total()))).toEqual(expected.map((ids) => ids.length));
  expect(site.statements).toHaveLength(2);
});

test('a cursor that is made up, or is from another order, is refused', async () => {
  const { cursor } = (await page({ orderby: 'title' }, { first: 1 })).edges[0];
  const forged = (place) => Buffer.from(JSON.stringify(['-date', 0, place])).toString('base64url');
  for (const after of [
    'nonsense',
    cursor,
    forged(['2024-02-31 00:00:00', '1']),
    forged([null, '1']),
    forged(['2024-02-01 00:00:00', '9'.repeat(19)]),
  ]) {
    await expect(page({}, { after })).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
  }
});

test.each([{ first: -1 }, { first: 1, last: 1 }, { offset: -2 }])('the request %j is refused', async (request) => {
  await expect(page({}, request)).rejects.toMatchObject({ code: 'BAD_USER_INPUT' });
});
