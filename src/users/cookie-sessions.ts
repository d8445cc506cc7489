import { createHash } from 'node:crypto';
import { unescape } from 'node:querystring';
import type { User } from '../db/rows.js';
import { encodeStored, type PhpRecord } from '../formats/php.js';
import type { Client } from '../site/client.js';
import type { Site } from '../site/site.js';
import type { Viewer } from '../site/viewer.js';
import { setMeta } from '../store/meta.js';
import { perApp, type Scope, type Services } from '../store/scope.js';
import { loadViewer, users } from '../store/users.js';
import { write, type Writer } from '../store/write.js';
import { generateAuthCookie, liveCookieSessions, sessionKeyOf, validateAuthCookie } from './auth-cookie.js';
import { onPrimary } from './find-user.js';
import { randomText } from './salts.js';
import { COOKIE_SESSIONS_KEY } from './sessions.js';
import { DAY_SECONDS, nowInSeconds } from './tokens.js';

/** They are one meta value, which every request with a cookie reads. */
const MOST_SESSIONS = 100;

export function cookieNameOf(site: Site): string {
  const address = site.option('siteurl') || site.home;
  return `wordpress_logged_in_${createHash('md5').update(address).digest('hex')}`;
}

const outgoing = perApp(() => new WeakMap<Client, string>());

/** The `Set-Cookie` header that a sign-in or sign-out left for the reply to this request. */
export const cookieToSend = (services: Services, client: Client): string | undefined => outgoing(services).get(client);

async function sendCookie(scope: Scope, client: Client, value: string, seconds: number | undefined): Promise<void> {
  if (!(await scope.hooks.applyFilters(scope, 'send_auth_cookies', true))) return;
  const { publicUrl, signIn } = scope.config;
  const parts = [
    `${cookieNameOf(scope.site)}=${encodeURIComponent(value)}; Path=/; HttpOnly; SameSite=Lax`,
    seconds !== undefined && `Max-Age=${seconds}`,
    signIn.cookieDomain && `Domain=${signIn.cookieDomain}`,
    publicUrl.startsWith('https:') && 'Secure',
  ];
  outgoing(scope.services).set(client, parts.filter(Boolean).join('; '));
}

export function cookieOf(site: Site, client: Client): string | undefined {
  const start = `${cookieNameOf(site)}=`;
  const pairs = (client.headers.get('cookie') ?? '').split(';').map((pair) => pair.trim());
  const value = pairs.find((pair) => pair.startsWith(start))?.slice(start.length);
  // PHP before 7.4 wrote a space as a plus sign.
  return value ? unescape(value.replaceAll('+', ' ')) : undefined;
}

/** Whom a request's cookie stands for. Browsers send it unasked, so it proves nothing without a nonce. */
export async function cookieViewer(scope: Scope, client: Client): Promise<Viewer | undefined> {
  const cookie = cookieOf(scope.site, client);
  return cookie === undefined ? undefined : validateAuthCookie(onPrimary(scope), cookie, 'logged_in');
}

async function changeSessions(tx: Writer, userId: number, change: (live: PhpRecord) => PhpRecord): Promise<void> {
  await users.lock(tx, [userId]);
  const kept = Object.entries(change(await liveCookieSessions(tx, userId))).slice(-MOST_SESSIONS);
  await setMeta(tx, 'user', userId, {
    [COOKIE_SESSIONS_KEY]: kept.length > 0 ? encodeStored(Object.fromEntries(kept)) : null,
  });
}

export async function startCookieSession(scope: Scope, client: Client, user: User, remember: boolean): Promise<Viewer> {
  const { hooks } = scope;
  const usual = (remember ? 14 : 2) * DAY_SECONDS;
  const seconds = await hooks.applyFilters(scope, 'auth_cookie_expiration', usual, user.id, remember);
  const [token, login] = [randomText(43), nowInSeconds()];
  const expiration = login + seconds;
  const session = { expiration, ip: client.address, ua: client.headers.get('user-agent')?.slice(0, 254) ?? '', login };
  await write(scope, (tx) => changeSessions(tx, user.id, (live) => ({ ...live, [sessionKeyOf(token)]: session })));

  const cookie = await generateAuthCookie(scope, user, { expiration, token, scheme: 'logged_in' });
  await hooks.doAction(scope, 'set_auth_cookie', cookie, expiration, user.id);
  await hooks.doAction(scope, 'set_logged_in_cookie', cookie, expiration, user.id);
  await sendCookie(scope, client, cookie, remember ? seconds : undefined);
  return { ...(await loadViewer(scope, user)), credential: { kind: 'cookie', id: token } };
}

export const endCookieSession = (tx: Writer, userId: number, token: string): Promise<void> =>
  changeSessions(tx, userId, ({ [sessionKeyOf(token)]: _ended, ...others }) => others);

export async function clearCookie(scope: Scope, client: Client): Promise<void> {
  await scope.hooks.doAction(scope, 'clear_auth_cookie');
  await sendCookie(scope, client, '', 0);
}
