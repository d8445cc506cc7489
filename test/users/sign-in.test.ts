import { createHash } from 'node:crypto';
import { decodeJwt, UnsecuredJWT } from 'jose';
import { signToken } from '../../src/users/tokens.js';
import { useSite } from '../support/site.js';
import { bearer, codeOf, DELETE_USER, passwordOf, post, signIn, UPDATE_USER, who } from './client.js';

const REFRESH = /* GraphQL */ `
  mutation RefreshToken($token: String!) {
    refreshJwtAuthToken(input: { jwtRefreshToken: $token }) {
      authToken
    }
  }
`;
const LOGOUT = /* GraphQL */ `
  mutation SignOut($input: LogoutInput! = {}) {
    logout(input: $input) {
      success
    }
  }
`;

const site = useSite('harbor');
const hashOf = async (login) =>
  (await site.sql`select password_hash from users where login = ${login}`)[0].passwordHash;
const tokensOf = async (login) => (await signIn(site, login)).data.login;

test.each(['editor2', 'author1', 'author2'])(
  "%s's old hash is replaced at sign-in, and earlier tokens go on working",
  async (login) => {
    const earlier = await site.token(login);
    const replies = await Promise.all([signIn(site, login), signIn(site, login)]);
    expect(await hashOf(login)).toMatch(/^\$wp\$2y\$10\$/);
    for (const token of [earlier, ...replies.map(({ data }) => data.login.authToken)]) {
      expect(await who(site, bearer(token))).toBe(login);
    }
  },
);

test('a password that WordPress hashed with backslashes before its quotes still works', async () => {
  const hash = createHash('md5').update("it\\'s mine").digest('hex');
  await site.sql`update users set password_hash = ${hash} where login = 'Author.Three'`;
  for (let use = 1; use <= 2; use++) expect(codeOf(await signIn(site, 'Author.Three', "it's mine"))).toBeUndefined();
});

test('an unknown user and a wrong password get the same reply, from the same statements', async () => {
  const attempt = async (login) => {
    site.statements.length = 0;
    const { errors, status } = await signIn(site, login, 'not the password');
    return { errors, status, statements: [...site.statements] };
  };
  const wrong = await attempt('editor1');
  expect(codeOf(wrong)).toBe('UNAUTHENTICATED');
  expect(await attempt('nobody')).toEqual(wrong);
  expect((await attempt('no\0body')).errors).toEqual(wrong.errors);
});

test('the payload shows users their own account, but a token alone buys no other', async () => {
  const { authToken, user } = await tokensOf('subscriber1');
  expect(user).toEqual({ username: 'subscriber1', jwtAuthToken: authToken });
  const query = /* GraphQL */ `
    query OwnTokens {
      viewer {
        jwtAuthToken
        jwtRefreshToken
      }
    }
  `;
  expect((await post(site, query, {}, bearer(authToken))).data.viewer).toEqual({
    jwtAuthToken: null,
    jwtRefreshToken: null,
  });
});

test('an access token lasts five minutes, and an expired, unsigned or misused token is refused', async () => {
  const { authToken, refreshToken } = await tokensOf('editor1');
  const claims = decodeJwt(authToken);
  expect(claims.exp - claims.iat).toBeLessThanOrEqual(300);
  const expired = await signToken(site.system(), 'access', { userId: 2, sessionId: claims.sid, seconds: -1 });
  for (const token of [expired.text, new UnsecuredJWT(claims).encode(), refreshToken, `${authToken}x`, 'nonsense']) {
    expect(await who(site, bearer(token))).toBe('UNAUTHENTICATED');
  }
  expect(codeOf(await post(site, REFRESH, { token: authToken }))).toBe('UNAUTHENTICATED');
  expect(await who(site, bearer(''))).toBeNull();
});

describe('in another process', () => {
  let other;
  beforeAll(async () => (other = await site.serve()));

  test('logging out ends both tokens of that session at once, and no other session', async () => {
    const [ended, kept] = [await tokensOf('editor1'), await tokensOf('editor1')];
    expect(await who(other, bearer(ended.authToken))).toBe('editor1');
    await post(site, LOGOUT, {}, bearer(ended.authToken));
    expect(await who(other, bearer(ended.authToken))).toBe('UNAUTHENTICATED');
    expect(codeOf(await post(other, REFRESH, { token: ended.refreshToken }))).toBe('UNAUTHENTICATED');
    expect(await who(other, bearer(kept.authToken))).toBe('editor1');
  });

  test('a refresh token alone can log out everywhere', async () => {
    const [one, two] = [await tokensOf('editor1'), await tokensOf('editor1')];
    await post(site, LOGOUT, { input: { jwtRefreshToken: one.refreshToken, everywhere: true } });
    expect(await who(other, bearer(two.authToken))).toBe('UNAUTHENTICATED');
  });

  test('a new password ends every session at once', async () => {
    const { authToken, refreshToken } = await tokensOf('customer1');
    await post(site, UPDATE_USER, { input: { id: 9, password: 'another password' } }, bearer(authToken));
    expect(await who(other, bearer(authToken))).toBe('UNAUTHENTICATED');
    expect(codeOf(await post(other, REFRESH, { token: refreshToken }))).toBe('UNAUTHENTICATED');
    expect(codeOf(await signIn(other, 'customer1', passwordOf('customer1')))).toBe('UNAUTHENTICATED');
    expect(codeOf(await signIn(other, 'customer1', 'another password'))).toBeUndefined();
  });

  test('a lost role and a deleted account count at once', async () => {
    const { authToken } = await tokensOf('manager1');
    const editCustomer = async () => codeOf(await post(other, UPDATE_USER, { input: { id: 9 } }, bearer(authToken)));
    expect(await editCustomer()).toBeUndefined();
    await site.data(UPDATE_USER, { input: { id: 10, roles: ['subscriber'] } }, 'admin');
    expect(await editCustomer()).toBe('FORBIDDEN');
    await site.data(DELETE_USER, { id: 10, to: 1 }, 'admin');
    expect(await editCustomer()).toBe('UNAUTHENTICATED');
  });
});

test('a token stops working when its session ends, even before its own time is over', async () => {
  const token = await site.token('customer1');
  expect(await who(site, bearer(token))).toBe('customer1');
  await site.sql`update sessions set expires_at = now() where user_id = 9`;
  expect(await who(site, bearer(token))).toBe('UNAUTHENTICATED');
});
