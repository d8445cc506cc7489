import { encodeStored } from '../../src/formats/php.js';
import { setMeta } from '../../src/store/meta.js';
import { write } from '../../src/store/write.js';
import { deleteUser } from '../../src/users/delete-user.js';
import { updateUser } from '../../src/users/update-user.js';
import { useSite } from '../support/site.js';
import { codeOf, CREATE_USER, takeMails, UPDATE_USER } from './client.js';

const site = useSite('harbor');
const create = (input, login = 'admin') => site.graphql(CREATE_USER, { input }, login);
const update = (input, login) => site.graphql(UPDATE_USER, { input }, login);

test('a new user gets a name, a free slug and the default role, and their markup is filtered', async () => {
  const { data } = await create({
    username: 'Author Three',
    firstName: 'Ann<script>x</script>',
    lastName: 'Lee & Co',
    websiteUrl: 'ann.example',
    description: '<em>Hi</em><img src=x onerror=y>',
  });
  expect(data.createUser.user).toMatchObject({
    name: 'Ann Lee &amp; Co', // as WordPress stores it, and WPGraphQL gives it
    slug: 'author-three-2',
    url: 'http://ann.example',
    description: '<em>Hi</em>',
    roles: { nodes: [{ name: 'subscriber' }] },
  });
});

test.each([
  [{ username: 'EDITOR1' }, /username is already in use/],
  [{ username: 'editor1@harbor.example' }, /username is already in use/],
  [{ username: 'a<b' }, /A username has/],
  [{ username: 'x'.repeat(61) }, /A username has/],
  [{ email: 'Editor1@harbor.example' }, /address is already in use/],
  [{ email: 'a@mail.example, b@mail.example' }, /not an e-mail address/],
  [{ email: 'a@mail.example\r\nBcc: b@mail.example' }, /not an e-mail address/],
  [{ password: ' short  ' }, /at least 8/],
  [{ password: 'x'.repeat(5000) }, /at most 4096/],
  [{ roles: ['editer'] }, /Did you mean "editor"/],
  [{ websiteUrl: 'javascript:alert(1)' }, /http/],
  [{ registered: 'yesterday' }, /registration date/],
  [{ locale: '../x' }, /locale/],
])('bad input is refused with its cause, and nothing is kept (%#)', async (input, message) => {
  const reply = await create({ username: 'refused', ...input });
  expect([codeOf(reply), reply.errors[0].message]).toEqual(['BAD_USER_INPUT', expect.stringMatching(message)]);
  expect(await site.sql`select from users where login = 'refused'`).toHaveLength(0);
});

test('of several requests for one username, one succeeds', async () => {
  const replies = await Promise.all(['twin', 'Twin', 'TWIN'].map((username) => create({ username })));
  expect(replies.filter((reply) => !reply.errors)).toHaveLength(1);
});

test('users edit their own profile, and their old address hears of a new one', async () => {
  await takeMails(site);
  const input = { id: 7, firstName: 'Con', email: 'con@mail.example', roles: ['contributor'], displayName: null };
  expect((await update(input, 'contributor1')).data.updateUser.user).toEqual({
    name: 'Contributor One',
    firstName: 'Con',
    email: 'con@mail.example',
  });
  expect(await takeMails(site)).toMatchObject([
    { to: 'contributor1@harbor.example', subject: 'E-mail address changed' },
  ]);
});

test.each([
  ['editor1', { id: 4, firstName: 'x' }],
  ['editor1', { id: 424_242, firstName: 'x' }],
  ['editor1', { id: 2, roles: ['administrator'] }],
  ['manager1', { id: 1, password: 'a stolen account' }],
  ['manager1', { id: 2, email: 'mine@mail.example' }],
  ['manager1', { id: 9, roles: ['administrator'] }],
  ['editor1', { id: 2, registered: '2001-01-01 00:00:00' }],
  ['admin', { id: 1, roles: ['editor'] }],
])('%s may not make the change %j', async (login, input) => {
  expect(codeOf(await update(input, login))).toBe('FORBIDDEN');
});

test('someone who manages users reaches nobody above themselves', async () => {
  const grants = encodeStored({ author: true, edit_users: true, promote_users: true, delete_users: true });
  await write(site.system(), (tx) => setMeta(tx, 'user', 5, { wp_capabilities: grants }));
  expect(codeOf(await update({ id: 8, roles: ['contributor'] }, 'author2'))).toBeUndefined();
  expect(codeOf(await update({ id: 8, roles: ['editor'] }, 'author2'))).toBe('FORBIDDEN');
  expect(codeOf(await update({ id: 1, password: 'a stolen account' }, 'author2'))).toBe('FORBIDDEN');
  await expect(deleteUser(await site.scope('author2'), 2, 5)).rejects.toMatchObject({ code: 'FORBIDDEN' });
});

test('a shop manager reaches a customer, and not a user without a role, as an imported author is', async () => {
  const [{ id }] = await site.sql`insert into users (login, slug) values ('imported', 'imported') returning id`;
  expect(codeOf(await update({ id: 9, firstName: 'x' }, 'manager1'))).toBeUndefined();
  expect(codeOf(await update({ id, password: 'a stolen account' }, 'manager1'))).toBe('FORBIDDEN');
});

test('two administrators cannot demote each other at once', async () => {
  const { databaseId } = (await create({ username: 'rival', roles: ['administrator'] })).data.createUser.user;
  const [first, second] = [await site.scope('admin'), await site.scope('rival')];
  await updateUser(first, databaseId, { roles: ['editor'] });
  await expect(updateUser(second, 1, { roles: ['editor'] })).rejects.toMatchObject({ code: 'CONFLICT' });
});

test('two administrators cannot delete each other at once', async () => {
  const { databaseId } = (await create({ username: 'second', roles: ['administrator'] })).data.createUser.user;
  const [first, second] = [await site.scope('admin'), await site.scope('second')];
  const results = await Promise.allSettled([deleteUser(first, databaseId, 2), deleteUser(second, 1, 2)]);
  expect(results.map((result) => result.reason?.code).sort()).toEqual(['CONFLICT', undefined]);
});
