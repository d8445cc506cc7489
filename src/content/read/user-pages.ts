import type { Fragment, Sql } from '../../db/connect.js';
import { USER_COLUMNS, type User } from '../../db/rows.js';
import { CAPABILITIES_KEY } from '../../site/roles.js';
import { requireCapability } from '../../site/viewer.js';
import { conditionsOf } from './conditions.js';
import { defineListing, type SortColumn } from './listing.js';
import { hasPublished, visibleUsers } from './visible-users.js';

export type UserColumn = 'id' | 'login' | 'slug' | 'email' | 'url' | 'display_name';

/** A column, or the order of the list `include`, `logins` or `slugs`. */
export type UserOrder = UserColumn | 'registered' | 'include' | 'logins' | 'slugs';

type Names = readonly string[];

export interface UserFilter {
  readonly include?: readonly number[];
  readonly exclude?: readonly number[];
  readonly logins?: Names;
  readonly excludeLogins?: Names;
  readonly slugs?: Names;
  readonly excludeSlugs?: Names;
  /** Users who have any of these. */
  readonly roles?: Names;
  readonly excludeRoles?: Names;
  /** Users who have published a post of one of these types. */
  readonly publishedTypes?: Names;
  readonly search?: string;
  readonly searchColumns?: readonly UserColumn[];
  readonly orderby?: readonly { readonly by: UserOrder; readonly descending: boolean }[];
}

const PUBLIC_COLUMNS: readonly UserColumn[] = ['slug', 'url', 'display_name'];

function probesAccounts({ logins, excludeLogins, roles, excludeRoles, searchColumns, orderby }: UserFilter): boolean {
  return (
    [logins, excludeLogins, roles, excludeRoles].some((names) => names?.length) ||
    (searchColumns ?? []).some((column) => column === 'login' || column === 'email') ||
    (orderby ?? []).some(({ by }) => by === 'email' || by === 'registered')
  );
}

function sortValue(sql: Sql, by: UserOrder, filter: UserFilter): Pick<SortColumn, 'sql' | 'type'> {
  const position = (list: Fragment, value: Fragment): Pick<SortColumn, 'sql' | 'type'> => ({
    sql: sql`coalesce(array_position(${list}, ${value}), 0)`,
    type: 'bigint',
  });
  const lowered = (names: Names = []): Fragment => sql`${names.map((name) => name.toLowerCase())}::text[]`;
  if (by === 'id') return { sql: sql`u.id`, type: 'bigint' };
  if (by === 'registered') return { sql: sql`coalesce(u.registered, '-infinity')`, type: 'timestamp' };
  if (by === 'include') return position(sql`${filter.include ?? []}::bigint[]`, sql`u.id`);
  if (by === 'logins') return position(lowered(filter.logins), sql`lower(u.login)`);
  if (by === 'slugs') return position(lowered(filter.slugs), sql`lower(u.slug)`);
  return { sql: sql`u.${sql(by)} collate wp_order`, type: 'text' };
}

/** Roles are the keys of a serialized array, so each stands in quotes there. */
const withRole = (sql: Sql, roles: Names = []): Fragment | undefined =>
  roles.length === 0
    ? undefined
    : sql`exists (select from user_meta, unnest(${roles}::text[]) role
        where owner_id = u.id and key = ${CAPABILITIES_KEY} and strpos(value, '"' || role || '"') > 0)`;

/** One page of the users that the viewer may know of, by login unless the filter says otherwise. */
export const listUsers = defineListing<UserFilter, User>('users', (scope, filter) => {
  const { sql, viewer } = scope;
  const { among, namedAny, containing, not } = conditionsOf(sql);
  if (probesAccounts(filter)) {
    requireCapability(viewer, 'list_users', 'filter or order users by their role, username, address or registration');
  }
  const usual: readonly UserColumn[] = viewer.can('list_users')
    ? [...PUBLIC_COLUMNS, 'login', 'email']
    : PUBLIC_COLUMNS;
  const searched = filter.searchColumns?.length ? filter.searchColumns : usual;
  const orderby = filter.orderby?.length ? filter.orderby : [{ by: 'login' as const, descending: false }];
  return {
    from: sql`users u`,
    columns: USER_COLUMNS,
    where: [
      visibleUsers(scope),
      among(sql`u.id`, filter.include),
      not(among(sql`u.id`, filter.exclude)),
      namedAny(sql`u.login`, filter.logins),
      not(namedAny(sql`u.login`, filter.excludeLogins)),
      namedAny(sql`u.slug`, filter.slugs),
      not(namedAny(sql`u.slug`, filter.excludeSlugs)),
      withRole(sql, filter.roles),
      not(withRole(sql, filter.excludeRoles)),
      filter.publishedTypes?.length ? hasPublished(scope, filter.publishedTypes) : undefined,
      containing(
        searched.map((column) => sql`u.${sql(column)}::text`),
        filter.search?.replace(/^\*|\*$/g, ''),
      ),
    ],
    order: [
      ...orderby.map(({ by, descending }) => ({ name: by, ...sortValue(sql, by, filter), descending })),
      { name: 'id', sql: sql`u.id`, type: 'bigint', descending: orderby[0]?.descending ?? false },
    ],
  };
});
