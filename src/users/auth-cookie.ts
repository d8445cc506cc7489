import { createHash, createHmac } from 'node:crypto';
import type { User } from '../db/rows.js';
import { asInteger, asRecord, type PhpRecord } from '../formats/php.js';
import type { AuthCookie } from '../hooks/catalogue/users.js';
import type { Viewer } from '../site/viewer.js';
import { loadMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { findUserByLogin, loadViewer } from '../store/users.js';
import { saltedHash, sameSecret, type SaltScheme } from './salts.js';
import { COOKIE_SESSIONS_KEY } from './sessions.js';
import { nowInSeconds } from './tokens.js';

export type CookieScheme = Exclude<SaltScheme, 'nonce'>;

export const sessionKeyOf = (token: string): string => createHash('sha256').update(token).digest('hex');

export async function liveCookieSessions(scope: Scope, userId: number): Promise<PhpRecord> {
  const all = Object.entries(asRecord((await loadMeta(scope, 'user', userId)).value(COOKIE_SESSIONS_KEY)));
  return Object.fromEntries(all.filter(([, session]) => asInteger(asRecord(session).expiration) >= nowInSeconds()));
}

type Signed = Pick<AuthCookie, 'expiration' | 'token'> & { scheme: CookieScheme };

async function signatureOf(scope: Scope, user: User, { expiration, token, scheme }: Signed): Promise<string> {
  // Four characters of the password's hash are signed too, so that a new password ends the cookie.
  const hash = user.passwordHash;
  const piece = /^\$(P|2y)\$/.test(hash) ? hash.slice(8, 12) : hash.slice(-4);
  const key = await saltedHash(scope, [user.login, piece, expiration, token].join('|'), scheme);
  return createHmac('sha256', key).update([user.login, expiration, token].join('|')).digest('hex');
}

export async function generateAuthCookie(scope: Scope, user: User, signed: Signed): Promise<string> {
  const cookie = [user.login, signed.expiration, signed.token, await signatureOf(scope, user, signed)].join('|');
  return scope.hooks.applyFilters(scope, 'auth_cookie', cookie, user.id, signed.expiration, signed.scheme);
}

export function parseAuthCookie(cookie: string): AuthCookie | undefined {
  const [, username, expiration, token, hmac] = /^([^|\0]+)\|(\d{1,12})\|([^|]+)\|([^|]+)$/.exec(cookie) ?? [];
  return username && token && hmac ? { username, expiration: Number(expiration), token, hmac } : undefined;
}

/** Whom a cookie's value stands for, if it is signed, unexpired and of a session that is still listed. */
export async function validateAuthCookie(
  scope: Scope,
  cookie: string,
  scheme: CookieScheme,
): Promise<Viewer | undefined> {
  const { hooks } = scope;
  const parts = parseAuthCookie(cookie);
  if (!parts) return void (await hooks.doAction(scope, 'auth_cookie_malformed', cookie, scheme));
  if (parts.expiration < nowInSeconds()) return void (await hooks.doAction(scope, 'auth_cookie_expired', parts));
  const user = await findUserByLogin(scope, parts.username);
  if (!user) return void (await hooks.doAction(scope, 'auth_cookie_bad_username', parts));
  if (!sameSecret(await signatureOf(scope, user, { ...parts, scheme }), parts.hmac)) {
    return void (await hooks.doAction(scope, 'auth_cookie_bad_hash', parts));
  }
  if (!(sessionKeyOf(parts.token) in (await liveCookieSessions(scope, user.id)))) {
    return void (await hooks.doAction(scope, 'auth_cookie_bad_session_token', parts));
  }
  await hooks.doAction(scope, 'auth_cookie_valid', parts, user);
  return { ...(await loadViewer(scope, user)), credential: { kind: 'cookie', id: parts.token } };
}
