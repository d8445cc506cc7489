import { useSite } from '../support/site.js';
import { ASK_RESET, bearer, changeOption, codeOf, linkIn, signIn, takeMails, UPDATE_USER, who } from './client.js';

const RESET = /* GraphQL */ `
  mutation ChoosePassword($login: String, $key: String, $password: String = "a new password") {
    resetUserPassword(input: { login: $login, key: $key, password: $password }) {
      user {
        username
      }
    }
  }
`;
const REGISTER = /* GraphQL */ `
  mutation Register($input: RegisterUserInput!) {
    registerUser(input: $input) {
      user {
        jwtAuthToken
        roles {
          nodes {
            name
          }
        }
      }
    }
  }
`;

const site = useSite('harbor');
beforeEach(() => takeMails(site));

async function askFor(username) {
  await site.data(ASK_RESET, { username });
  return Object.fromEntries(linkIn((await takeMails(site))[0]).searchParams);
}

test('a reset key sets the password once, ends the sessions, and tells the user and the administrator', async () => {
  const token = await site.token('author1');
  const link = await askFor('Author1@harbor.example');
  expect(codeOf(await site.graphql(RESET, { ...link, password: 'short' }))).toBe('BAD_USER_INPUT');
  const replies = await Promise.all([site.graphql(RESET, link), site.graphql(RESET, link)]);
  expect(replies.map(codeOf).sort()).toEqual(['BAD_USER_INPUT', undefined]);
  expect(await who(site, bearer(token))).toBe('UNAUTHENTICATED');
  expect(codeOf(await signIn(site, 'author1', 'a new password'))).toBeUndefined();
  expect((await takeMails(site)).map(({ to, subject }) => `${to}: ${subject}`).sort()).toEqual([
    'admin@harbor.example: Password changed',
    'author1@harbor.example: Password changed',
  ]);
});

test('a key fails for another user, once it has expired or been replaced, and after a change of address', async () => {
  const refused = async (link) => expect(codeOf(await site.graphql(RESET, link))).toBe('BAD_USER_INPUT');
  const [replaced, expired] = [await askFor('author2'), await askFor('author2')];
  await refused(replaced);
  await refused({ ...expired, login: 'admin' });
  await site.sql`update users set activation_key = regexp_replace(activation_key, '^[0-9]+', ${String(Math.floor(Date.now() / 1000) - 86_401)})`;
  await refused(expired);
  const misdirected = await askFor('author2');
  await site.data(UPDATE_USER, { input: { id: 5, email: 'moved@mail.example' } }, 'author2');
  await refused(misdirected);
});

test('asking for an unknown user looks the same and sends nothing', async () => {
  const unknown = await site.graphql(ASK_RESET, { username: 'nobody' });
  expect(await takeMails(site)).toEqual([]);
  expect(await site.graphql(ASK_RESET, { username: 'editor1' })).toEqual(unknown);
});

test('without SMTP the log says where the mail is, and neither it nor the database holds the key', async () => {
  const { key } = await askFor('editor1');
  expect(site.logs.at(-1)).toMatchObject({
    msg: expect.stringContaining('PRESSGATE_SMTP_URL'),
    file: expect.stringMatching(/\.eml$/),
  });
  expect(JSON.stringify([site.logs, await site.sql`select * from users`])).not.toContain(key);
});

test("the mail's link opens a page that tells nobody its address", async () => {
  await site.data(ASK_RESET, { username: 'editor1' });
  const link = linkIn((await takeMails(site))[0]);
  const response = await site.fetch(link.pathname + link.search);
  expect([response.status, response.headers.get('referrer-policy')]).toEqual([200, 'no-referrer']);
  expect(await response.text()).toContain('resetUserPassword');
});

describe('registration', () => {
  const input = { username: 'newcomer', email: 'newcomer@mail.example' };

  test('is refused while the site is closed, or would hand out an administrator', async () => {
    expect(codeOf(await site.graphql(REGISTER, { input }))).toBe('FORBIDDEN');
    await changeOption(site, 'users_can_register', '1');
    await changeOption(site, 'default_role', 'administrator');
    expect(codeOf(await site.graphql(REGISTER, { input }))).toBe('FORBIDDEN');
  });

  test('gives the default role, and mails a link to choose a password', async () => {
    await changeOption(site, 'users_can_register', '1');
    await changeOption(site, 'default_role', 'customer');
    const { user } = (await site.data(REGISTER, { input })).registerUser;
    expect(user.roles.nodes).toEqual([{ name: 'customer' }]);
    expect(user.jwtAuthToken).toBeNull();
    const mails = await takeMails(site);
    expect(mails.map(({ to }) => to).sort()).toEqual(['admin@harbor.example', input.email]);
    await site.data(RESET, Object.fromEntries(linkIn(mails.find(({ to }) => to === input.email)).searchParams));
    expect(codeOf(await signIn(site, 'newcomer', 'a new password'))).toBeUndefined();
  });

  test('with a password signs the user in', async () => {
    await changeOption(site, 'users_can_register', '1');
    await changeOption(site, 'default_role', 'customer');
    const eager = { username: 'eager', email: 'eager@mail.example', password: 'a new password' };
    const { user } = (await site.data(REGISTER, { input: eager })).registerUser;
    expect(await who(site, bearer(user.jwtAuthToken))).toBe('eager');
  });
});
