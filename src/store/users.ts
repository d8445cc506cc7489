import { USER_COLUMNS, type User } from '../db/rows.js';
import { CAPABILITIES_KEY } from '../site/roles.js';
import { viewerOf, type Viewer } from '../site/viewer.js';
import { loadMeta } from './meta.js';
import type { Scope } from './scope.js';
import { defineTable } from './table.js';

export const users = defineTable<User, 'login' | 'slug'>('user', USER_COLUMNS);

/** Logins ignore case. An exact match wins, should an imported site have two. */
export async function findUserByLogin({ sql }: Scope, login: string): Promise<User | undefined> {
  const [user] = await sql<User[]>`
    select ${sql(USER_COLUMNS)} from users where lower(login) = lower(${login}) order by login <> ${login}, id limit 1`;
  return user;
}

/** The user with their roles and capabilities as they are now. */
export async function loadViewer(scope: Scope, user: User): Promise<Viewer> {
  return viewerOf(scope.site, user, (await loadMeta(scope, 'user', user.id)).value(CAPABILITIES_KEY));
}
