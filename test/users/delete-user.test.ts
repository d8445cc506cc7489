import { setMeta } from '../../src/store/meta.js';
import { posts } from '../../src/store/posts.js';
import { write } from '../../src/store/write.js';
import { plain, upload } from '../media/images.js';
import { useSite } from '../support/site.js';
import { codeOf, DELETE_USER } from './client.js';

const site = useSite('harbor');
const contentOf = (id) => site.sql`select id, status from posts where author_id = ${id} order by id`;

test.each([
  ['editor1', { id: 4 }, 'FORBIDDEN'],
  ['admin', { id: 1 }, 'BAD_USER_INPUT'],
  ['admin', { id: 4, to: 4 }, 'BAD_USER_INPUT'],
  ['admin', { id: 4, to: 424_242 }, 'BAD_USER_INPUT'],
  ['admin', { id: 424_242 }, 'NOT_FOUND'],
])('%s deleting %j gets %s', async (login, variables, code) => {
  expect(codeOf(await site.graphql(DELETE_USER, variables, login))).toBe(code);
  expect(await site.sql`select from users where id in (1, 4)`).toHaveLength(2);
});

test("a deleted user's content goes to the heir as it is", async () => {
  const before = await contentOf(4);
  expect(before.length).toBeGreaterThan(10);
  const { deleteUser } = await site.data(DELETE_USER, { id: 4, to: 8 }, 'admin');
  expect(deleteUser).toEqual({ deletedId: btoa('user:4'), user: { username: 'author1' } });
  expect(await contentOf(8)).toEqual(before);
  expect(await site.sql`select from user_meta where owner_id = 4`).toHaveLength(0);
});

test('with no heir, posts are trashed and books deleted, and only media that nothing uses goes', async () => {
  const made = await write(site.system(), async (tx) => {
    const now = '2024-01-01 00:00:00';
    const add = async (type, status = 'publish') =>
      (await posts.insert(tx, { type, status, authorId: 9, date: now, modified: now, title: type })).id;
    const ids = {
      post: await add('post'),
      book: await add('book'),
      product: await add('product'),
      order: await add('shop_order'),
    };
    for (const name of ['unused', 'onBook', 'onOwnPost', 'onOthersPost'])
      ids[name] = await add('attachment', 'inherit');
    for (const [holder, image] of [
      [ids.book, ids.onBook],
      [ids.post, ids.onOwnPost],
      [76, ids.onOthersPost],
    ]) {
      await setMeta(tx, 'post', holder, { _thumbnail_id: String(image) });
    }
    return ids;
  });
  await site.data(DELETE_USER, { id: 9 }, 'admin');
  const left = await contentOf(9);
  expect(
    Object.fromEntries(
      Object.entries(made).map(([name, id]) => [name, left.find((post) => post.id === id)?.status ?? 'gone']),
    ),
  ).toEqual({
    post: 'trash',
    book: 'gone',
    product: 'publish',
    order: 'publish',
    unused: 'gone',
    onBook: 'gone',
    onOwnPost: 'inherit',
    onOthersPost: 'inherit',
  });
});

test('an imported author with much content can be deleted with no heir', async () => {
  await site.data(DELETE_USER, { id: 5 }, 'admin');
  expect(await site.sql`select from posts where author_id = 5 and type = 'post' and status <> 'trash'`).toHaveLength(0);
});

test("with no heir, a user's own avatar goes with them", async () => {
  const { databaseId } = await upload(site, await plain(40, 40).png().toBuffer(), 'face.png', {}, 'editor1');
  const { id } = (await site.scope('editor1')).viewer;
  await write(site.system(), (tx) => setMeta(tx, 'user', id, { wp_user_avatar: String(databaseId) }));
  await site.data(DELETE_USER, { id }, 'admin');
  expect(await site.sql`select from posts where id = ${databaseId}`).toHaveLength(0);
});
