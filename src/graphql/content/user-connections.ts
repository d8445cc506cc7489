import { pageOfList } from '../../content/read/page.js';
import { listUsers, type UserColumn, type UserOrder } from '../../content/read/user-pages.js';
import { visibleRoles } from '../../content/read/user-profile.js';
import type { SchemaKit } from '../builder.js';
import { connection, type FieldMaker } from '../relay/connection.js';
import { OPTIONAL_ITEMS } from '../relay/nulls.js';
import { contentTypeEnum, defineEnum, orderEnum, userRoleEnum } from './enums.js';
import { inputFields } from './input-fields.js';

function usersField(kit: SchemaKit): FieldMaker {
  const field = defineEnum<UserOrder>(kit, 'UsersConnectionOrderbyEnum', 'What users can be ordered by.', {
    DISPLAY_NAME: ['display_name', 'The name that they go by.'],
    EMAIL: ['email', 'The e-mail address. For who may list users.'],
    LOGIN: ['login', 'The username.'],
    LOGIN_IN: ['logins', 'The order of the list `loginIn`.'],
    NICE_NAME: ['slug', 'The slug.'],
    NICE_NAME_IN: ['slugs', 'The order of the list `nicenameIn`.'],
    REGISTERED: ['registered', 'When the account was made. For who may list users.'],
    URL: ['url', 'The website.'],
  });
  const orderby = kit.builder.inputType('UsersConnectionOrderbyInput', {
    description: 'One key of an ordering of users.',
    fields: (t) => ({
      field: t.field({ type: field, required: true, description: 'What to order by.' }),
      order: t.field({ type: orderEnum(kit), description: 'The direction. ASC by default.' }),
    }),
  });
  const column = defineEnum<UserColumn>(kit, 'UsersConnectionSearchColumnEnum', 'Where to search for a user.', {
    EMAIL: ['email', 'The e-mail address. For who may list users.'],
    ID: ['id', 'The database ID.'],
    LOGIN: ['login', 'The username. For who may list users.'],
    NICENAME: ['slug', 'The slug.'],
    URL: ['url', 'The website.'],
  });

  return connection(kit, {
    name: 'RootQueryToUser',
    node: 'User',
    description: 'Users who have published something, and the viewer. Who may list users gets them all.',
    where(t) {
      const { ints, text, texts, oneOf, someOf } = inputFields(t);
      return {
        include: ints('Only the users with these database IDs.'),
        exclude: ints('Not the users with these database IDs.'),
        login: text('Only the user with this username. For who may list users.'),
        loginIn: texts('Only users with these usernames. For who may list users.'),
        loginNotIn: texts('Not users with these usernames. For who may list users.'),
        nicename: text('Only the user with this slug.'),
        nicenameIn: texts('Only users with these slugs.'),
        nicenameNotIn: texts('Not users with these slugs.'),
        role: oneOf(userRoleEnum(kit), 'Only users with this role. For who may list users.'),
        roleIn: someOf(userRoleEnum(kit), 'Only users with one of these roles. For who may list users.'),
        roleNotIn: someOf(userRoleEnum(kit), 'Not users with one of these roles. For who may list users.'),
        hasPublishedPosts: someOf(contentTypeEnum(kit), 'Only users who have published a post of one of these types.'),
        search: text('Only users whose details hold this text.'),
        searchColumns: someOf(column, 'Where `search` looks. By default, in all that the viewer may see.'),
        orderby: t.field({
          type: [orderby],
          required: OPTIONAL_ITEMS,
          description: 'The keys of the ordering. LOGIN by default.',
        }),
      };
    },
    resolve(_root: unknown, { paging, where }, scope) {
      const { include, exclude, search, searchColumns } = where;
      const filter = {
        ...{ include, exclude, search, searchColumns },
        logins: where.login ? [where.login] : where.loginIn,
        excludeLogins: where.loginNotIn,
        slugs: where.nicename ? [where.nicename] : where.nicenameIn,
        excludeSlugs: where.nicenameNotIn,
        roles: where.role ? [where.role] : where.roleIn,
        excludeRoles: where.roleNotIn,
        publishedTypes: where.hasPublishedPosts,
        orderby: where.orderby?.map((key) => ({ by: key.field, descending: key.order === 'DESC' })),
      };
      return listUsers(scope, filter, paging);
    },
  });
}

export function defineUserConnections(kit: SchemaKit): void {
  const userRoles = connection(kit, {
    name: 'RootQueryToUserRole',
    node: 'UserRole',
    description: 'Every role for who may list users, and their own for anyone else.',
    resolve: (_root: unknown, { paging }, scope) => pageOfList(visibleRoles(scope), paging, (role) => role.name),
  });
  kit.builder.queryField('users', usersField(kit));
  kit.builder.queryField('userRoles', userRoles);
}
