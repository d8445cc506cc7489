import fc from 'fast-check';
import { counts } from '../../src/store/counts.js';
import { comments } from '../../src/store/comments.js';
import { loadMeta, addMeta, setMeta } from '../../src/store/meta.js';
import { setOption } from '../../src/store/options.js';
import { posts, setPostTerms } from '../../src/store/posts.js';
import { terms } from '../../src/store/terms.js';
import { write } from '../../src/store/write.js';
import { createApp } from '../../src/app.js';
import { eventually } from '../support/command.js';
import { useSite } from '../support/site.js';

const site = useSite('blank');
const date = '2024-05-01 10:00:00';
const newPost = (tx, fields) => posts.insert(tx, { type: 'post', status: 'publish', date, modified: date, ...fields });
const inWrite = (work, options) => write(site.system(), work, options);

test('a row comes back as it was written', async () => {
  const post = await inWrite((tx) => newPost(tx, { id: 2 ** 40, title: "O'Neill; --" }));
  expect(await posts.load(site.system(), post.id)).toMatchObject({
    id: 2 ** 40,
    title: "O'Neill; --",
    date,
    dateGmt: null,
  });
});

test('a failed write and a dry run leave nothing behind', async () => {
  const failing = inWrite(async (tx) => {
    await newPost(tx, { slug: 'ghost' });
    throw new Error('stop');
  });
  await expect(failing).rejects.toThrow('stop');
  expect(await inWrite((tx) => newPost(tx, { slug: 'ghost' }), { dryRun: true })).toMatchObject({ slug: 'ghost' });
  expect(await site.sql`select from posts where slug = 'ghost'`).toHaveLength(0);
});

test('setting a meta key leaves it one value, and null removes it', async () => {
  const { id } = await inWrite(async (tx) => {
    const post = await newPost(tx);
    await addMeta(tx, 'post', post.id, 'color', 'red');
    await addMeta(tx, 'post', post.id, 'color', 'blue');
    await addMeta(tx, 'post', post.id, 'size', 'L');
    await setMeta(tx, 'post', post.id, { color: 'green', size: null, shape: 'round' });
    return post;
  });
  const { rows } = await loadMeta(site.system(), 'post', id);
  expect(rows.map(({ key, value }) => `${key}=${value}`)).toEqual(['color=green', 'shape=round']);
});

test('term and comment counts stay true under concurrent writes', async () => {
  const term = await inWrite((tx) => terms.insert(tx, { taxonomy: 'category', name: 'Tides', slug: 'tides' }));
  const tagged = (tx) => newPost(tx).then((post) => setPostTerms(tx, post.id, 'category', [term.id]).then(() => post));
  const made = await Promise.all(Array.from({ length: 8 }, () => inWrite(tagged)));
  await Promise.all(made.map(() => inWrite((tx) => comments.insert(tx, { postId: made[0].id, date }))));
  await inWrite((tx) => posts.update(tx, made[1].id, { status: 'draft' }));
  await inWrite((tx) => posts.remove(tx, [made[2].id]));

  expect(await terms.load(site.system(), term.id)).toMatchObject({ count: 6 });
  expect(await posts.load(site.system(), made[0].id)).toMatchObject({ commentCount: 8 });
});

test('counts kept step by step equal a fresh count after any writes', async () => {
  const { postIds, termIds } = await inWrite(async (tx) => ({
    postIds: [(await newPost(tx)).id, (await newPost(tx)).id],
    termIds: await Promise.all(
      ['a', 'b'].map(async (slug) => (await terms.insert(tx, { taxonomy: 'post_tag', name: slug, slug })).id),
    ),
  }));
  const post = fc.constantFrom(...postIds);
  const step = fc.oneof(
    fc.tuple(post, fc.subarray(termIds)).map(
      ([id, ids]) =>
        (tx) =>
          setPostTerms(tx, id, 'post_tag', ids),
    ),
    fc.tuple(post, fc.constantFrom('publish', 'draft')).map(
      ([id, status]) =>
        (tx) =>
          posts.update(tx, id, { status }),
    ),
    fc.tuple(post, fc.constantFrom('post', 'page')).map(
      ([id, type]) =>
        (tx) =>
          posts.update(tx, id, { type }),
    ),
    fc.constantFrom(...termIds).map((id) => (tx) => terms.update(tx, id, { description: 'edited' })),
    fc.constant((tx) => tx.derive()),
  );
  const stored = () => site.sql`select id, count from terms order by id`;
  const inOneWrite = (steps) =>
    inWrite((tx) => steps.reduce((done, next) => done.then(() => next(tx)), Promise.resolve()));

  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 4 }), fc.array(step, { maxLength: 1 }), async (one, other) => {
      await Promise.all([inOneWrite(one), inOneWrite(other)]);
      const kept = await stored();
      await inWrite((tx) => counts.rebuild(tx));
      expect(kept).toEqual(await stored());
    }),
    { seed: 3, numRuns: 60 },
  );
});

test('another process hears of every change, however many, and sees a new option', async () => {
  const other = await createApp(site.app.services.config);
  const heard = [];
  other.services.changes.subscribe((changes) => heard.push(...changes.filter((change) => change.kind === 'post')));
  await inWrite(async (tx) => {
    for (let n = 0; n < 300; n++) await newPost(tx);
    await setOption(tx, 'blogname', 'Tide Tables');
  });
  expect(site.system().site.option('blogname')).toBe('Tide Tables');
  await eventually(() => heard.length >= 300 && other.scope().site.option('blogname') === 'Tide Tables');
  await other.close();
  expect(heard).toHaveLength(300);
});
