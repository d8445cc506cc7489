import fs from 'node:fs';
import { encodeStored } from '../../src/formats/php.js';
import { VISITOR } from '../../src/site/viewer.js';
import { setMeta } from '../../src/store/meta.js';
import { actingAs } from '../../src/store/scope.js';
import { findUserByLogin } from '../../src/store/users.js';
import { write } from '../../src/store/write.js';
import { generateAuthCookie, sessionKeyOf, validateAuthCookie } from '../../src/users/auth-cookie.js';
import { cookieNameOf } from '../../src/users/cookie-sessions.js';
import { createNonce, verifyNonce } from '../../src/users/nonces.js';
import { checkPassword, needsRehash } from '../../src/users/passwords.js';
import { safeRedirect, validateRedirect } from '../../src/users/redirects.js';
import { saltOf } from '../../src/users/salts.js';
import { useSite } from '../support/site.js';

const vectors = JSON.parse(fs.readFileSync(new URL('../conformance/auth-vectors.json', import.meta.url), 'utf8'));
const salts = ['logged_in', 'secure_auth', 'nonce'].flatMap((scheme) =>
  ['key', 'salt'].map((part) => [`WORDPRESS_${scheme}_${part}`.toUpperCase(), `fixture-${scheme}-${part}`]),
);
const site = useSite('harbor', { env: Object.fromEntries(salts) });

test.each(vectors.passwords)('a $kind hash is judged as WordPress judges it (%#)', async (vector) => {
  expect(await checkPassword(site.system(), vector.password, vector.hash)).toBe(vector.matches);
  expect(await needsRehash(site.system(), vector.hash)).toBe(vector.needsRehash);
});

test.each(['', '*', '$P$', '$wp$2y$', '$2y$10$short', '$P$zAAAAAAAABBBBBBBBBBBBBBBBBBBBBB'])(
  'the damaged hash "%s" matches nothing',
  async (hash) => {
    expect(await checkPassword(site.system(), hash, hash)).toBe(false);
  },
);

test.each(['phpass', 'wp-bcrypt'])('other work gets its turns while a %s hash is checked', async (kind) => {
  const { password, hash } = vectors.passwords.find((vector) => vector.kind === kind);
  let [turns, done] = [0, false];
  const checking = checkPassword(site.system(), password, hash).then(() => (done = true));
  for (; !done; turns++) await new Promise((resolve) => setImmediate(resolve));
  await checking;
  expect(turns).toBeGreaterThan(50);
});

test('the cookie has the name that WordPress gives it', () => {
  expect(site.system().site.option('siteurl')).toBe(vectors.siteUrl);
  expect(cookieNameOf(site.system().site)).toBe(vectors.loggedInCookieName);
});

test.each(vectors.cookies)("$login's $scheme cookie is made and accepted as WordPress's is", async (vector) => {
  const { cookie, scheme, token, expiration } = vector;
  const user = await findUserByLogin(site.system(), vector.login);
  const listSessions = (value) => write(site.system(), (tx) => setMeta(tx, 'user', user.id, { session_tokens: value }));
  expect([user.passwordHash, await saltOf(site.system(), scheme)]).toEqual([vector.passwordHash, vector.salt]);
  expect(await generateAuthCookie(site.system(), user, vector)).toBe(cookie);

  await listSessions(encodeStored({ [sessionKeyOf(token)]: { expiration } }));
  expect((await validateAuthCookie(site.system(), cookie, scheme)).id).toBe(user.id);
  expect(await validateAuthCookie(site.system(), cookie, 'auth')).toBeUndefined();
  expect(await validateAuthCookie(site.system(), cookie.replace('|41', '|42'), scheme)).toBeUndefined();
  await listSessions(null);
  expect(await validateAuthCookie(site.system(), cookie, scheme)).toBeUndefined();
});

test.each(vectors.nonces)("the nonce for $action is WordPress's, and lasts two ticks", async (vector) => {
  const scope = actingAs(site.system(), {
    ...VISITOR,
    id: vector.userId,
    credential: { kind: 'cookie', id: vector.token },
  });
  const action = String(vector.action);
  const ageAfter = (hours) => verifyNonce(scope, vector.nonce, [action], vector.time + hours * 3600);
  expect(await saltOf(scope, 'nonce')).toBe(vector.salt);
  expect(await createNonce(scope, action, vector.time)).toBe(vector.nonce);
  expect([await ageAfter(0), await ageAfter(12), await ageAfter(24)]).toEqual([1, 2, false]);
  expect(await verifyNonce(scope, vector.nonce, ['another'], vector.time)).toBe(false);
});

test.each(vectors.redirects)('a redirect to $to leads to $result', async ({ to, result }) => {
  expect(await validateRedirect(site.system(), to, 'FALLBACK')).toBe(result);
});

test.each([
  '/\\other.example',
  '/\t/other.example',
  '\\\\other.example',
  '///other.example',
  ' //other.example',
  '/x\r\nSet-Cookie: a=b',
  '/港 x',
])('a browser that follows a safe redirect to %j stays on the site', async (to) => {
  const { headers } = await safeRedirect(site.system(), to);
  expect(new URL(headers.get('location'), vectors.siteUrl).origin).toBe(vectors.siteUrl);
  expect(headers.get('location')).toMatch(/^[!-~]+$/);
});
