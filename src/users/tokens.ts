import { createHmac, webcrypto } from 'node:crypto';
import type { User } from '../db/rows.js';
import { PressgateError } from '../errors.js';
import type { Viewer } from '../site/viewer.js';
import { perApp, type Scope } from '../store/scope.js';
import { sessionViewer, startSession } from './sessions.js';

export type TokenUse = 'access' | 'refresh';

export interface Token {
  readonly text: string;
  /** In seconds since 1970. */
  readonly expires: number;
}

export const DAY_SECONDS = 86_400;
export const nowInSeconds = (): number => Math.floor(Date.now() / 1000);

// On first use, so that the start does not wait for it.
const loadJose = perApp(() => import('jose'));

const signingKey = perApp(({ secret }) => {
  const bytes = createHmac('sha256', secret).update('tokens').digest();
  return webcrypto.subtle.importKey('raw', bytes, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign', 'verify']);
});

/** A bearer token with a session of its own, for a script or a server. It does not ask who wants it. */
export async function issueToken(scope: Scope, user: User, seconds = 30 * DAY_SECONDS): Promise<string> {
  const sessionId = await startSession(scope, user, seconds);
  return (await signToken(scope, 'access', { userId: user.id, sessionId, seconds })).text;
}

export async function signToken(
  scope: Scope,
  use: TokenUse,
  { userId, sessionId, seconds }: { userId: number; sessionId: string; seconds: number },
): Promise<Token> {
  const expires = nowInSeconds() + seconds;
  const { SignJWT } = await loadJose(scope.services);
  // Clients of WPGraphQL's JWT plugin look for the user at data.user.id.
  const text = await new SignJWT({ sid: sessionId, data: { user: { id: String(userId) } } })
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
    .setSubject(String(userId))
    .setAudience(`pressgate:${use}`)
    .setIssuedAt()
    .setExpirationTime(expires)
    .sign(await signingKey(scope.services));
  return { text, expires };
}

/** Whom a token stands for. One that is forged, expired, revoked or meant for the other use is refused. */
export async function tokenViewer(scope: Scope, use: TokenUse, token: string): Promise<Required<Viewer>> {
  const refused = (why: string): PressgateError => new PressgateError('UNAUTHENTICATED', `The ${use} token ${why}`);
  const [{ errors, jwtVerify }, key] = await Promise.all([loadJose(scope.services), signingKey(scope.services)]);
  const { payload } = await jwtVerify<{ sid: string }>(token, key, {
    algorithms: ['HS256'],
    audience: `pressgate:${use}`,
  }).catch((error: unknown) => {
    if (!(error instanceof errors.JWTExpired)) throw refused('is not valid. Sign in again.');
    throw refused(`has expired. ${use === 'access' ? 'Refresh it, or sign' : 'Sign'} in again.`);
  });
  const viewer = await sessionViewer(scope, payload.sid);
  if (!viewer) throw refused('was revoked. Sign in again.');
  return viewer;
}
