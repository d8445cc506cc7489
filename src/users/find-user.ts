import { USER_COLUMNS, type User } from '../db/rows.js';
import { CAPABILITIES_KEY } from '../site/roles.js';
import type { Scope } from '../store/scope.js';
import { findUserByLogin } from '../store/users.js';

/** Credentials are read from the primary: a replica may not have heard of a revocation yet. */
export const onPrimary = (scope: Scope): Scope => ({ ...scope, sql: scope.services.pool, loaders: new Map() });

export async function findUserByEmail({ sql }: Scope, email: string): Promise<User | undefined> {
  const [user] = await sql<User[]>`
    select ${sql(USER_COLUMNS)} from users where lower(email) = lower(${email}) and email <> '' order by id limit 1`;
  return user;
}

/** By what people type to sign in: a login, or else an e-mail address. */
export async function findUserByName(scope: Scope, name: string): Promise<User | undefined> {
  if (name.includes('\0')) return undefined;
  const [byLogin, byEmail] = await Promise.all([
    findUserByLogin(scope, name),
    name.includes('@') ? findUserByEmail(scope, name) : undefined,
  ]);
  return byLogin ?? byEmail;
}

/** Everyone, or those with one role, oldest first. It does not ask who is looking. */
export async function listUsers({ sql }: Scope, role?: string): Promise<User[]> {
  const hasRole = sql`
    where id in (select owner_id from user_meta where key = ${CAPABILITIES_KEY} and strpos(value, ${`"${role}";`}) > 0)`;
  return sql<User[]>`select ${sql(USER_COLUMNS)} from users ${role === undefined ? sql`` : hasRole} order by id`;
}
