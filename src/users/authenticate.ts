import type { User } from '../db/rows.js';
import { PressgateError } from '../errors.js';
import type { Client } from '../site/client.js';
import type { Viewer } from '../site/viewer.js';
import { actingAs, type Scope } from '../store/scope.js';
import { users } from '../store/users.js';
import { write } from '../store/write.js';
import { applicationViewer } from './application-passwords.js';
import { cookieOf, cookieViewer } from './cookie-sessions.js';
import { findUserByName, onPrimary } from './find-user.js';
import { verifyNonce } from './nonces.js';
import { checkPassword, hashingOf, needsRehash } from './passwords.js';
import { pluggable } from './pluggable.js';
import { rateLimit } from './rate-limit.js';
import { carrySessionsOver } from './sessions.js';
import { tokenViewer } from './tokens.js';

export interface Authentication {
  /** Whom a request stands for; `scope.viewer` if it has no credentials. It throws for bad ones. */
  identify(scope: Scope, client: Client): Viewer | Promise<Viewer>;
  /** The user with this login or e-mail address, if the password is theirs. */
  checkCredentials(scope: Scope, name: string, password: string): Promise<User | undefined>;
}

export const authenticationOf = pluggable('authentication', { identify, checkCredentials });

/**
 * Who a request's credentials stand for. `scope` is a visitor's. Bad credentials are refused, never ignored.
 * A cookie counts only with a nonce: alone, it is a visitor's.
 */
export async function authenticate(scope: Scope, client: Client): Promise<Viewer> {
  const viewer = await authenticationOf(scope).identify(scope, client);
  if (scope.hooks.has('set_current_user')) {
    await scope.hooks.doAction(actingAs(scope, viewer), 'set_current_user', viewer.user);
  }
  return viewer;
}

function identify(scope: Scope, client: Client): Viewer | Promise<Viewer> {
  const [header, nonce] = [client.headers.get('authorization'), client.headers.get('x-wp-nonce')];
  // Front ends send a bare "Bearer" for someone who has not signed in.
  if (!header || /^bearer$/i.test(header)) return nonce ? identifyByCookie(scope, client, nonce) : scope.viewer;
  const [, scheme, value = ''] = /^(bearer|basic) +(\S+)$/i.exec(header) ?? [];
  if (!scheme) {
    const message = 'Send "Authorization: Bearer <token>", or Basic authentication with an application password.';
    throw new PressgateError('UNAUTHENTICATED', message);
  }
  return scheme.toLowerCase() === 'bearer'
    ? tokenViewer(scope, 'access', value)
    : identifyByBasic(scope, client, value);
}

async function identifyByBasic(scope: Scope, client: Client, encoded: string): Promise<Viewer> {
  const [name = '', ...rest] = Buffer.from(encoded, 'base64').toString().split(':');
  const viewer = await applicationViewer(scope, client, name, rest.join(':'));
  if (viewer) return viewer;
  await rateLimit(scope, 'signIn', client);
  const message = "The username or application password is wrong. An account's own password does not work here.";
  throw new PressgateError('UNAUTHENTICATED', message, { reason: 'incorrect_password' });
}

async function identifyByCookie(scope: Scope, client: Client, nonce: string): Promise<Viewer> {
  if (cookieOf(scope.site, client) === undefined) return scope.viewer;
  const viewer = await cookieViewer(scope, client);
  if (!viewer) throw new PressgateError('UNAUTHENTICATED', 'The sign-in cookie is no longer valid. Sign in again.');
  if (await verifyNonce(actingAs(scope, viewer), nonce, ['wp_rest', 'wp_graphql'])) return viewer;
  throw new PressgateError(
    'FORBIDDEN',
    'The nonce is wrong or has expired. Send refreshNonce without it to get another.',
    { reason: 'cookie_invalid_nonce' },
  );
}

async function checkCredentials(scope: Scope, name: string, password: string): Promise<User | undefined> {
  const user = await findUserByName(onPrimary(scope), name);
  const matches = await checkPassword(scope, password, user?.passwordHash ?? '', user?.id);
  if (!user || !matches) return undefined;
  if (!(await needsRehash(scope, user.passwordHash, user.id))) return user;

  const passwordHash = await hashingOf(scope).hash(scope, password);
  const current = await write(scope, async (tx) => {
    const [locked] = await users.lock(tx, [user.id]);
    if (locked?.passwordHash !== user.passwordHash) return locked;
    const rehashed = await users.update(tx, user.id, { passwordHash });
    await carrySessionsOver(tx, user, rehashed);
    return rehashed;
  });
  if (!current || current.passwordHash === passwordHash) return current;
  // Another sign-in rehashed it first, or the password has just been changed.
  return (await checkPassword(scope, password, current.passwordHash, current.id)) ? current : undefined;
}
