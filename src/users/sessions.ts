import { createHash } from 'node:crypto';
import { only } from '../db/connect.js';
import { USER_COLUMNS, type User } from '../db/rows.js';
import { decodeStored } from '../formats/php.js';
import { CAPABILITIES_KEY } from '../site/roles.js';
import { viewerOf, type Viewer } from '../site/viewer.js';
import { setMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';

/** The user meta in which WordPress lists the sessions of its cookies, by the digest of each one's token. */
export const COOKIE_SESSIONS_KEY = 'session_tokens';

const credentialsOf = (user: User): string =>
  createHash('sha256').update(`${user.login}\n${user.passwordHash}`).digest('base64url');

/** Returns the new session's ID. */
export function startSession(scope: Scope, user: User, seconds: number): Promise<string> {
  return write(scope, async ({ sql }) => {
    const rows = await sql<{ id: string }[]>`
      insert into sessions (user_id, credentials, expires_at)
      values (${user.id}, ${credentialsOf(user)}, now() + make_interval(secs => ${seconds})) returning id`;
    return only(rows).id;
  });
}

/**
 * The user of a live session, with their rights as they are now. Each request asks the primary, in one statement:
 * a cache or a replica would let a revoked token work a moment longer.
 */
export async function sessionViewer(scope: Scope, id: string): Promise<Required<Viewer> | undefined> {
  const sql = scope.services.pool;
  const [row] = await sql<(User & { credentials: string; grants: string | null })[]>`
    select ${sql(USER_COLUMNS)}, credentials,
      (select value from user_meta where owner_id = users.id and key = ${CAPABILITIES_KEY} order by id limit 1) as grants
    from users join (select user_id, credentials from sessions where id = ${id} and expires_at > now()) session
      on user_id = users.id`;
  if (!row) return undefined;
  const { credentials, grants, ...user } = row;
  if (credentials !== credentialsOf(user)) return undefined;
  return { ...viewerOf(scope.site, user, decodeStored(grants ?? '')), credential: { kind: 'token', id } };
}

export async function endSession({ sql }: Writer, id: string): Promise<void> {
  await sql`delete from sessions where id = ${id}`;
}

/** Ends a user's tokens and cookies. Their application passwords stay. */
export async function endSessionsOf(tx: Writer, userId: number): Promise<void> {
  await setMeta(tx, 'user', userId, { [COOKIE_SESSIONS_KEY]: null });
  await tx.sql`delete from sessions where user_id = ${userId}`;
}

/** Keeps a user's sessions alive when the same password is stored under a new hash. */
export async function carrySessionsOver({ sql }: Writer, before: User, after: User): Promise<void> {
  await sql`
    update sessions set credentials = ${credentialsOf(after)}
    where user_id = ${before.id} and credentials = ${credentialsOf(before)}`;
}
