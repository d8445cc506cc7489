import fc from 'fast-check';
import { terms } from '../../src/store/terms.js';
import { write } from '../../src/store/write.js';
import { useSite } from '../support/site.js';
import { codeOf, idsOf } from './arrange.js';

const site = useSite('harbor', { config: { maxPageSize: 300 } });

const list = async (field, where, login) =>
  idsOf((await site.data(`{ list: ${field}(first: 300, where: {${where}}) { nodes { databaseId } } }`, {}, login)).list);
const sqlIds = async (text) => (await site.sql.unsafe(text)).map((row) => row.id);

async function page(field, where, paging) {
  const query = `query ($first: Int, $last: Int, $after: String, $before: String, $offset: Int) {
    list: ${field}(first: $first, last: $last, after: $after, before: $before, offset: $offset, where: {${where}}) {
      totalCount nodes { databaseId } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`;
  return (await site.data(query, paging, 'admin')).list;
}

const ordered = (field, keys, shape = (key, order) => `orderby: ${key}, order: ${order}`) =>
  keys.split(' ').flatMap((key) => ['ASC', 'DESC'].map((order) => [field, shape(key, order)]));
const asInput = (key, order) => `orderby: {field: ${key}, order: ${order}}`;
const LISTS = [
  ...ordered('terms', 'NAME COUNT DESCRIPTION TERM_GROUP'),
  ...ordered('comments', 'COMMENT_DATE COMMENT_AUTHOR COMMENT_KARMA COMMENT_PARENT COMMENT_DATE_GMT'),
  ...ordered('users', 'LOGIN URL REGISTERED DISPLAY_NAME', asInput),
  ...ordered('contentNodes', 'AUTHOR MENU_ORDER', asInput),
  ['categories', 'childOf: 16'],
  ['menuItems', ''],
];

test('cursors meet each node exactly once, in either direction and under any ordering', async () => {
  const property = fc.asyncProperty(fc.constantFrom(...LISTS), fc.integer({ min: 2, max: 5 }), fc.boolean(), async ([field, where], pages, forward) => {
    const whole = await page(field, where, { first: 300 });
    const size = Math.ceil(whole.totalCount / pages);
    let [met, info] = [[], { hasNextPage: true, hasPreviousPage: true }];
    while (forward ? info.hasNextPage : info.hasPreviousPage) {
      const next = await page(field, where, forward ? { first: size, after: info.endCursor } : { last: size, before: info.startCursor });
      [met, info] = [forward ? [...met, ...idsOf(next)] : [...idsOf(next), ...met], next.pageInfo];
    }
    expect(met).toEqual(idsOf(whole));
    expect(new Set(met).size).toBe(whole.totalCount);
  });
  await fc.assert(property, { seed: 7, numRuns: 40 });
});

test.each(['posts', 'tags', 'comments', 'users', 'menuItems'])('an offset gives a numbered page of %s', async (field) => {
  const whole = idsOf(await page(field, '', { first: 300 }));
  const second = await page(field, '', { first: 3, offset: 3 });
  expect(idsOf(second)).toEqual(whole.slice(3, 6));
  expect(second).toMatchObject({ totalCount: whole.length, pageInfo: { hasNextPage: true, hasPreviousPage: true } });
  expect(idsOf(await page(field, '', { last: 2, offset: 1 }))).toEqual(whole.slice(-3, -1));
});

test('a cursor still works after its term is deleted', async () => {
  const first = await page('genres', '', { first: 2 });
  const expected = idsOf(await page('genres', '', { first: 2, offset: 2 }));
  await write(site.system(), (tx) => terms.remove(tx, [idsOf(first)[1]]));
  expect(idsOf(await page('genres', '', { first: 2, after: first.pageInfo.endCursor }))).toEqual(expected);
});

test.each([
  'tags(first: 1, last: 1)',
  'tags(first: -1)',
  'tags(offset: -1)',
  'tags(after: "nonsense")',
  'menus(after: "nonsense")',
  'posts(after: "nonsense")',
  'posts(where: {in: ["dGVybToxNg=="]})',
  'tags(where: {search: "a\\u0000"})',
])('%s is refused as bad input', async (field) => {
  expect(codeOf(await site.graphql(`{ ${field} { nodes { id } } }`))).toBe('BAD_USER_INPUT');
});

test.each([
  ['categories', 'excludeTree: [16], parent: 0, hideEmpty: true', [21, 28, 25, 1]],
  ['categories', 'childOf: 16, childless: true', [18, 19, 20]],
  ['categories', 'name: ["food & drink", "CAFE"]', [22, 21]],
  ['categories', 'slug: ["日本"]', [27]],
  ['categories', 'nameLike: "%"', []],
  ['categories', 'descriptionLike: "about council"', [18]],
  ['categories', 'include: [16, "dGVybToxNw=="], exclude: [16]', [17, 16]],
  ['categories', 'objectIds: [214]', []],
  ['users', 'search: "éditrice"', [3]],
  ['users', 'nicenameIn: ["editor2", "admin"], orderby: {field: NICE_NAME_IN}', [3, 1]],
  ['comments', 'commentIn: [43, 44, 42], orderby: COMMENT_IN', [43, 44, 42]],
  ['comments', 'contentId: "cG9zdDo3Ng==", parent: 0', [42, 43]],
  ['comments', 'contentName: "cafe-lantern", parentNotIn: [0]', [44]],
  ['menuItems', 'location: PRIMARY, parentDatabaseId: 0', [332, 335, 336]],
  ['posts', 'in: [76, 177, 80], notIn: [177]', [76, 80]],
  ['posts', 'id: 76, template: DEFAULT_TEMPLATE', [76]],
  ['posts', 'nameIn: ["dock-ferry", "cafe-lantern"], orderby: {field: NAME_IN, order: ASC}', [204, 76]],
  ['posts', 'title: "CAFE LANTERN", dateQuery: {column: MODIFIED, year: 2025, compare: ">="}', [76]],
  ['pages', 'parentIn: [231], orderby: {field: SLUG, order: ASC}', [234, 232]],
])('%s(where: {%s}) gives its nodes', async (field, where, ids) => {
  expect(await list(field, where)).toEqual(ids);
});

test('padCounts counts each post below a category once', async () => {
  const { categories, posts } = await site.data(/* GraphQL */ `
    query PaddedCount {
      categories(where: { include: [16], padCounts: true }) { nodes { count } }
      posts(where: { categoryId: 16 }) { totalCount }
    }
  `);
  expect(categories.nodes).toEqual([{ count: posts.totalCount }]);
});

test('taxQuery and metaQuery narrow a connection, also a nested one', async () => {
  const { tag } = await site.data(/* GraphQL */ `
    query NestedClauses {
      tag(id: "bread", idType: SLUG) {
        posts(first: 100, where: {
          taxQuery: { taxArray: [{ taxonomy: CATEGORY, terms: ["travel"], field: SLUG, operator: NOT_IN, includeChildren: false }] }
          metaQuery: { metaArray: [{ key: "color", compare: EXISTS }] }
        }) { nodes { databaseId } }
      }
    }
  `);
  const expected = await sqlIds(`select id from posts p where type = 'post' and status = 'publish'
    and id in (select post_id from post_terms where term_id = 33) and id not in (select post_id from post_terms where term_id = 25)
    and id in (select owner_id from post_meta where key = 'color') order by date desc`);
  expect(expected.length).toBeGreaterThan(0);
  expect(idsOf(tag.posts)).toEqual(expected);
});

test('reviews are listed with comments only when they are asked for', async () => {
  const reviews = await list('comments', 'commentType: "review"');
  expect(reviews.length).toBeGreaterThan(0);
  expect(await list('comments', '')).not.toContain(reviews[0]);
});
