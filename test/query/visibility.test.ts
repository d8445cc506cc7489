import { findPosts } from '../../src/content/find/find-posts.js';
import { loadVisiblePosts, visiblePosts } from '../../src/content/find/visible-posts.js';
import { EVERYTHING, numberIn } from '../../src/query/tree.js';
import { useSite } from '../support/site.js';
import { addPosts, idsOf } from './rows.js';

const site = useSite('harbor');
const logins = {};
const planted = {};

beforeAll(async () => {
  for (const role of ['subscriber', 'contributor', 'editor']) {
    const [user] = await site.sql`
      select u.id, login from users u join user_meta m on m.owner_id = u.id
      where key = 'wp_capabilities' and value like ${`%"${role}"%`} order by u.id`;
    logins[role] = user.login;
    logins[`${role}Id`] = user.id;
  }
  const plant = async (name, fields) => ([planted[name]] = await addPosts(site, [{ authorId: 1, ...fields }]));
  const file = { type: 'attachment', status: 'inherit' };
  await plant('draft', { status: 'draft' });
  await plant('ownDraft', { status: 'draft', authorId: logins.contributorId, meta: { _note: 'x' } });
  await plant('private', { status: 'private' });
  await plant('privateFile', { ...file, parentId: planted.private });
  await plant('featuredFile', { ...file, parentId: planted.draft });
  await plant('published', { meta: { _thumbnail_id: String(planted.featuredFile), _note: 'x' } });
  await plant('revision', { type: 'revision', status: 'inherit', parentId: planted.published });
  await plant('entry', { type: 'form_entry' });
  await plant('entryFile', { ...file, parentId: planted.entry });
  await plant('draftProduct', { type: 'product', status: 'draft' });
  await plant('variation', { type: 'product_variation', parentId: planted.draftProduct });
  await plant('locked', { title: 'Xylophone', content: 'zeppelin', password: 'pw' });
});

const OPEN = ['featuredFile', 'published', 'locked'];
const namesOf = (ids) =>
  Object.keys(planted)
    .filter((name) => ids.includes(planted[name]))
    .toSorted();

test.each([
  ['visitor', OPEN],
  ['subscriber', OPEN],
  ['contributor', [...OPEN, 'ownDraft']],
  ['editor', [...OPEN, 'draft', 'ownDraft', 'private', 'privateFile', 'revision', 'entryFile']],
])('a %s sees the same posts in a query, a count, a look-up and a join', async (role, names) => {
  const [scope, ids] = [await site.scope(logins[role]), Object.values(planted)];
  const post_type = ['post', 'attachment', 'revision', 'form_entry', 'product', 'product_variation'];
  const found = await findPosts(scope, {
    post_type,
    post_status: 'any',
    post__in: ids,
    posts_per_page: 50,
    fields: 'ids',
  });
  const joined =
    await site.sql`select id from posts x where id = any(${ids}::bigint[]) and ${visiblePosts(scope, 'x')}`;
  expect(namesOf(await found.ids())).toEqual(names.toSorted());
  expect(await found.foundPosts()).toBe(names.length);
  for (const rows of [await loadVisiblePosts(scope, ids), joined])
    expect(namesOf(rows.map(({ id }) => id))).toEqual(names.toSorted());
});

test('protected text can be searched only by those who may edit it', async () => {
  const finds = async (s, role) => (await idsOf(site, { s }, logins[role])).includes(planted.locked);
  expect([await finds('zeppelin'), await finds('zeppelin', 'subscriber'), await finds('zeppelin', 'editor')]).toEqual([
    false,
    false,
    true,
  ]);
  expect(await finds('xylophone -zeppelin', 'subscriber')).toBe(true);
});

test('private meta tells a contributor only about their own posts', async () => {
  expect(await idsOf(site, { meta_key: '_note', post_status: 'any' }, logins.contributor)).toEqual([planted.ownDraft]);
});

test.each([
  {
    meta_query: { a: { key: '_note', compare: 'BETWEEN', value: [1] }, b: { key: 'price' }, relation: 'OR' },
    orderby: 'a',
  },
  { meta_query: [{ key: ['price', '_note'] }] },
  { meta_query: [{ key: 'price', compare_key: '!=', value: 'x' }] },
  { meta_query: [{ key: 'price', compare_key: 'REGEXP' }] },
  { post_password: 'pw' },
])('a visitor may not ask for %j', async (args) => {
  await expect(idsOf(site, args)).rejects.toMatchObject({ code: 'FORBIDDEN' });
});

test('a withheld post is counted only for its bare ID', async () => {
  const count = async (args) => (await findPosts(await site.scope(), args)).foundPosts();
  const p = planted.draft;
  expect([
    await count({ p }),
    await count({ p, year: 2024 }),
    await count({ p: planted.entry, post_type: 'form_entry' }),
  ]).toEqual([1, 0, 0]);
});

describe('hooks', () => {
  let removals = [];
  const on = (kind, name, listener) => removals.push(site.system().hooks[kind](name, listener));
  afterEach(() => (removals = removals.flatMap((remove) => remove() ?? [])));

  test('each one fires, in order', async () => {
    const fired = [];
    for (const name of ['parse_query', 'pre_get_posts', 'set_404']) on('addAction', name, () => fired.push(name));
    const filters = ['posts_where', 'posts_orderby', 'posts_pre_query', 'found_posts', 'posts_results', 'the_posts'];
    for (const name of filters) on('addFilter', name, (value) => fired.push(name) && value);
    await (await findPosts(await site.scope(), 'monthnum=13&suppress_filters=1')).foundPosts();
    expect(fired).toEqual(['parse_query', 'pre_get_posts', 'set_404', ...filters]);
  });

  test('a plugin can choose the stopwords', async () => {
    on('addFilter', 'wp_search_stopwords', () => ['zzzz']);
    expect(await idsOf(site, { s: 'zzzz storm', orderby: 'ID' })).toEqual(
      await idsOf(site, { s: 'storm', orderby: 'ID' }),
    );
  });

  test('a plugin can filter by private meta for a visitor, but not reach a draft', async () => {
    on('addAction', 'pre_get_posts', ({ args }) => Object.assign(args, { meta_key: '_note', post_status: 'any' }));
    expect(await idsOf(site, {})).toEqual([planted.published]);
  });

  test.each([
    ['posts_where', () => numberIn('id', Object.values(planted))],
    ['posts_where', () => EVERYTHING],
    ['posts_pre_query', () => Object.values(planted)],
    ['posts_results', () => loadVisiblePosts(site.system(), Object.values(planted))],
    ['the_posts', () => loadVisiblePosts(site.system(), Object.values(planted))],
  ])('%s cannot bypass visibility', async (name, listener) => {
    on('addFilter', name, listener);
    expect(namesOf(await idsOf(site, {}))).toEqual(OPEN.toSorted());
  });
});
