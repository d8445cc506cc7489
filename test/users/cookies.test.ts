import { useSite } from '../support/site.js';
import { codeOf, passwordOf, post, UPDATE_USER, who } from './client.js';

const COOKIE_LOGIN = /* GraphQL */ `
  mutation SignInWithCookie($input: LoginWithCookiesInput!) {
    loginWithCookies(input: $input) {
      nonce
      redirectTo
    }
  }
`;
const NEW_NONCE = /* GraphQL */ `
  mutation NewNonce {
    refreshNonce(input: {}) {
      nonce
    }
  }
`;
const LOGOUT = /* GraphQL */ `
  mutation SignOutOfCookie {
    logout(input: {}) {
      success
    }
  }
`;

const site = useSite('harbor');

async function browserOf(login, more = {}, target = site) {
  const reply = await post(target, COOKIE_LOGIN, { input: { login, password: passwordOf(login), ...more } });
  const setCookie = reply.headers.get('set-cookie');
  const { nonce, redirectTo } = reply.data.loginWithCookies;
  const cookie = `theme=dark; ${setCookie.split(';')[0]}`;
  return { setCookie, redirectTo, cookie, headers: { cookie, 'x-wp-nonce': nonce } };
}

test('a server sets a cookie that scripts cannot read, and accepts it with its nonce', async () => {
  const server = await site.serve();
  const browser = await browserOf('editor2', { rememberMe: true, redirectTo: '//other.example' }, server);
  expect(browser.setCookie).toMatch(
    /^wordpress_logged_in_\w{32}=editor2%7C.*; HttpOnly; SameSite=Lax; Max-Age=1209600; Secure$/,
  );
  expect(browser.redirectTo).toBe('https://harbor.example/');
  expect(await who(server, browser.headers)).toBe('editor2');
});

test("a cookie authorises a write only with its own session's nonce", async () => {
  const [browser, another] = [await browserOf('author1'), await browserOf('author1')];
  const edit = async (headers) => codeOf(await post(site, UPDATE_USER, { input: { id: 4, nickname: 'A' } }, headers));
  expect(await edit({ cookie: browser.cookie })).toBe('UNAUTHENTICATED');
  expect(await edit({ ...another.headers, cookie: browser.cookie })).toBe('FORBIDDEN');
  expect(await edit(browser.headers)).toBeUndefined();
});

test('a page that has lost its nonce gets another from the cookie', async () => {
  const { cookie } = await browserOf('editor1');
  const { nonce } = (await post(site, NEW_NONCE, {}, { cookie })).data.refreshNonce;
  expect(await who(site, { cookie, 'x-wp-nonce': nonce })).toBe('editor1');
  expect(codeOf(await post(site, NEW_NONCE))).toBe('UNAUTHENTICATED');
});

test('logging out clears the cookie and ends its session, and a new password ends the rest', async () => {
  const [ended, kept] = [await browserOf('subscriber1'), await browserOf('subscriber1')];
  expect((await post(site, LOGOUT, {}, ended.headers)).headers.get('set-cookie')).toMatch(/=; .*Max-Age=0/);
  expect([await who(site, ended.headers), await who(site, kept.headers)]).toEqual(['UNAUTHENTICATED', 'subscriber1']);
  await site.data(UPDATE_USER, { input: { id: 8, password: 'another password' } }, 'admin');
  expect(await who(site, kept.headers)).toBe('UNAUTHENTICATED');
});
