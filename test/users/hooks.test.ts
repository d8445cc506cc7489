import fs from 'node:fs';
import { notifyOfComment } from '../../src/mail/comment-mail.js';
import { comments } from '../../src/store/comments.js';
import { write } from '../../src/store/write.js';
import { generateAuthCookie, validateAuthCookie } from '../../src/users/auth-cookie.js';
import { avatarHtml } from '../../src/users/avatar.js';
import { startCookieSession } from '../../src/users/cookie-sessions.js';
import { verifyNonce } from '../../src/users/nonces.js';
import { resetPassword } from '../../src/users/password-reset.js';
import { replacePluggable } from '../../src/users/pluggable.js';
import { safeRedirect } from '../../src/users/redirects.js';
import { randomPassword } from '../../src/users/salts.js';
import { signOut } from '../../src/users/sign-in.js';
import { useSite } from '../support/site.js';
import { ASK_RESET, codeOf, CREATE_USER, DELETE_USER, linkIn, signIn, takeMails, UPDATE_USER } from './client.js';

const site = useSite('harbor');
const client = { address: '192.0.2.1', headers: new Headers() };

const catalogue = fs.readFileSync(new URL('../../src/hooks/catalogue/users.ts', import.meta.url), 'utf8');
const declared = [...catalogue.matchAll(/^ {2}(\w+): \[/gm)].map(([, name]) => name);

async function useCookies(scope) {
  const { user } = (await site.scope('editor1')).viewer;
  let good;
  scope.hooks.addAction('set_auth_cookie', (cookie) => (good = cookie));
  const viewer = await startCookieSession(scope, client, user, false);
  const expired = await generateAuthCookie(scope, user, { expiration: 1, token: 't', scheme: 'logged_in' });
  for (const cookie of [good, expired, 'x', `x${good}`, `${good}x`])
    await validateAuthCookie(scope, cookie, 'logged_in');
  await signOut({ ...scope, viewer }, client);
  await validateAuthCookie(site.system(), good, 'logged_in');
}

async function useAccounts(scope) {
  for (const password of ['wrong', undefined]) await signIn(site, 'author1', password);
  const { user } = (await site.data(CREATE_USER, { input: { username: 'new', email: 'new@mail.example' } }, 'admin'))
    .createUser;
  await takeMails(site);
  await site.data(ASK_RESET, { username: 'new' });
  const link = Object.fromEntries(linkIn((await takeMails(site))[0]).searchParams);
  await resetPassword(scope, client, { ...link, password: await randomPassword(scope) });
  await site.data(UPDATE_USER, { input: { id: user.databaseId, email: 'newer@mail.example' } }, 'admin');
  await site.data(DELETE_USER, { id: user.databaseId }, 'admin');
}

test('every hook of users and mail fires', async () => {
  const scope = site.system();
  const silent = new Set(declared);
  for (const name of declared) scope.hooks.addFilter(name, (value) => (silent.delete(name), value));

  await useCookies(scope);
  await useAccounts(scope);
  await Promise.all([verifyNonce(scope, 'x', ['act']), safeRedirect(scope, '/'), avatarHtml(scope, 'a@mail.example')]);
  for (const approved of ['0', '1']) {
    await write(scope, async (tx) =>
      notifyOfComment(tx, await comments.insert(tx, { postId: 96, date: '2024-01-01 00:00:00', approved })),
    );
  }
  const restore = replacePluggable(scope.services, 'mail', { send: () => Promise.reject(new Error('Down')) }, 'test');
  await site.runDueJobs();
  restore();

  expect(declared.length).toBeGreaterThan(60);
  expect([...silent]).toEqual([]);
});

test('a listener can refuse a sign-in, and rewrite or withhold a mail', async () => {
  const { hooks } = site.system();
  hooks.addFilter('authenticate', (user) => (user?.login === 'editor1' ? null : user));
  expect(codeOf(await signIn(site, 'editor1'))).toBe('UNAUTHENTICATED');

  hooks.addFilter('wp_mail', (mail) => ({ ...mail, subject: 'Rewritten' }));
  hooks.addFilter('pre_wp_mail', (_handled, { to }) => (to[0].startsWith('editor2') ? null : true));
  for (const username of ['editor1', 'editor2']) await site.data(ASK_RESET, { username });
  expect(await takeMails(site)).toMatchObject([{ to: 'editor2@harbor.example', subject: 'Rewritten' }]);
});
