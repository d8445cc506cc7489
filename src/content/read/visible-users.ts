import type { Fragment } from '../../db/connect.js';
import { USER_COLUMNS, type Post, type User } from '../../db/rows.js';
import { requireCapability } from '../../site/viewer.js';
import { lastingScope } from '../../store/lasting-scope.js';
import { defineLoader, oneEach } from '../../store/loader.js';
import type { Scope } from '../../store/scope.js';
import { users } from '../../store/users.js';
import { slugForQuery } from '../../formats/slug.js';

/** Whether the viewer may see a user's login, e-mail address and roles. */
export const canSeeAccount = ({ viewer }: Pick<Scope, 'viewer'>, user: Pick<User, 'id'>): boolean =>
  viewer.id === user.id || viewer.can('list_users');

export const publicTypesOf = ({ site }: Scope): string[] =>
  [...site.postTypes.values()].filter((type) => type.public).map((type) => type.name);

/** True of the user `u` if they have published a post of one of these types. */
export const hasPublished = ({ sql }: Scope, types: readonly string[]): Fragment =>
  sql`exists (select from posts where author_id = u.id and type = any(${types}::text[]) and status = 'publish')`;

/** True of the user `u` if the viewer may know of them: authors are public, and other accounts are not. */
export function visibleUsers(scope: Scope): Fragment {
  const { sql, viewer } = scope;
  return viewer.can('list_users')
    ? sql`true`
    : sql`(u.id = ${viewer.id} or ${hasPublished(scope, publicTypesOf(scope))})`;
}

/** Batched. */
export const loadVisibleUser = defineLoader(async (scope, ids: readonly number[]) => {
  const { sql } = scope;
  const rows = await sql<User[]>`
    select ${sql(USER_COLUMNS)} from users u where id = any(${ids}::bigint[]) and ${visibleUsers(scope)}`;
  return oneEach<number, User>(ids, rows, (user) => user.id);
});

export function authorOf(scope: Scope, post: Post): Promise<User | undefined> {
  const provesPublic = post.status === 'publish' && scope.site.postTypes.get(post.type)?.public;
  return provesPublic ? users.load(lastingScope(scope), post.authorId) : loadVisibleUser(scope, post.authorId);
}

/** Finding someone else by login or address would tell a stranger that the account exists, so it needs `list_users`. */
export async function findUser(scope: Scope, by: 'slug' | 'login' | 'email', text: string): Promise<User | undefined> {
  const { sql, viewer } = scope;
  if (by !== 'slug' && viewer.user?.[by].toLowerCase() !== text.toLowerCase()) {
    requireCapability(viewer, 'list_users', `look users up by their ${by === 'login' ? 'username' : 'e-mail address'}`);
  }
  const matches =
    by === 'slug' ? sql`slug in (${text}, ${slugForQuery(text)})` : sql`lower(${sql(by)}) = lower(${text})`;
  const [user] = await sql<User[]>`
    select ${sql(USER_COLUMNS)} from users u where ${matches} and ${visibleUsers(scope)} order by id limit 1`;
  return user;
}
