import type { User } from '../db/rows.js';
import { badInput, PressgateError } from '../errors.js';
import type { Client } from '../site/client.js';
import { refusal, type Viewer } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';
import { loadViewer } from '../store/users.js';
import { write } from '../store/write.js';
import { authenticationOf } from './authenticate.js';
import { clearCookie, endCookieSession } from './cookie-sessions.js';
import { trimPassword } from './passwords.js';
import { rateLimit } from './rate-limit.js';
import { endSession, endSessionsOf, startSession } from './sessions.js';
import { DAY_SECONDS, signToken, tokenViewer, type Token } from './tokens.js';

export interface TokenSession {
  readonly viewer: Viewer;
  readonly access: Token;
  readonly refresh: Token;
}

/** The user whose password this is. The refusal is the same for an unknown user as for a wrong password. */
export async function signIn(scope: Scope, client: Client, username: string, typed: string): Promise<User> {
  const { hooks } = scope;
  const [name, password] = [username.trim(), trimPassword(typed)];
  if (!name || !password) throw badInput('Give both a username or e-mail address, and a password.');
  // Attempts are counted first and given back on success, so that guesses made at once cannot overrun the limit.
  const counted = [await rateLimit(scope, 'signIn', client), await rateLimit(scope, 'signInAccount', name)];

  const checked = await authenticationOf(scope).checkCredentials(scope, name, password);
  const user = await hooks.applyFilters(scope, 'authenticate', checked ?? null, name, password);
  if (!user) {
    const error = new PressgateError('UNAUTHENTICATED', 'The username or the password is wrong.');
    await hooks.doAction(scope, 'wp_login_failed', name, error);
    throw error;
  }
  await Promise.all(counted.map((takeBack) => takeBack()));
  await hooks.doAction(scope, 'wp_login', user.login, user);
  return user;
}

export async function startTokenSession(scope: Scope, user: User): Promise<TokenSession> {
  const { accessTokenSeconds, refreshTokenDays } = scope.config.signIn;
  const seconds = refreshTokenDays * DAY_SECONDS;
  const session = { userId: user.id, sessionId: await startSession(scope, user, seconds) };
  return {
    viewer: { ...(await loadViewer(scope, user)), credential: { kind: 'token', id: session.sessionId } },
    access: await signToken(scope, 'access', { ...session, seconds: accessTokenSeconds }),
    refresh: await signToken(scope, 'refresh', { ...session, seconds }),
  };
}

export async function refreshAccessToken(scope: Scope, refreshToken: string): Promise<Token> {
  const { id, credential } = await tokenViewer(scope, 'refresh', refreshToken);
  return signToken(scope, 'access', {
    userId: id,
    sessionId: credential.id,
    seconds: scope.config.signIn.accessTokenSeconds,
  });
}

export interface SignOutOptions {
  /** Names the session, for a client whose access token has expired. */
  refreshToken?: string | null;
  /** Ends all of the user's sessions. */
  everywhere?: boolean | null;
}

export async function signOut(scope: Scope, client: Client, options: SignOutOptions = {}): Promise<void> {
  const viewer = options.refreshToken ? await tokenViewer(scope, 'refresh', options.refreshToken) : scope.viewer;
  const { credential } = viewer;
  if (!viewer.user) throw refusal(viewer, 'sign out');
  await write(scope, async (tx) => {
    if (options.everywhere) await endSessionsOf(tx, viewer.id);
    else if (credential?.kind === 'token') await endSession(tx, credential.id);
    else if (credential?.kind === 'cookie') await endCookieSession(tx, viewer.id, credential.id);
    else throw badInput('This request has no session to end. An application password ends when it is revoked.');
  });
  if (credential?.kind === 'cookie') await clearCookie(scope, client);
  await scope.hooks.doAction(scope, 'wp_logout', viewer.id);
}
