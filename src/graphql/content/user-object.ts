import type { FieldMap } from '@pothos/core';
import { pageOfList } from '../../content/read/page.js';
import { canSeeAccount } from '../../content/read/visible-users.js';
import { capabilitiesOf, grantsOf, localeOf, rolesOfUser } from '../../content/read/user-profile.js';
import type { User } from '../../db/rows.js';
import { CAPABILITIES_KEY } from '../../site/roles.js';
import { loadMeta } from '../../store/meta.js';
import type { Context, SchemaKit } from '../builder.js';
import { connection } from '../relay/connection.js';
import { NULLABLE_ITEMS } from '../relay/nulls.js';
import { avatarField } from './avatar.js';

/** What only the user, and those who may list users, can read. */
const confidential =
  <Value>(resolve: (user: User, context: Context) => Value) =>
  (user: User, _args: unknown, context: Context): Value | null =>
    canSeeAccount(context, user) ? resolve(user, context) : null;

const profileText = async (user: User, scope: Context, key: string): Promise<string | null> =>
  (await loadMeta(scope, 'user', user.id)).text(key) || null;

function defineUserRole({ builder }: SchemaKit): void {
  builder.objectType('UserRole', {
    description: 'A named set of capabilities.',
    interfaces: ['Node'],
    fields: (t) => ({
      name: t.exposeString('name', { description: 'Its name in code, such as "editor".' }),
      displayName: t.exposeString('label', { description: 'Its name for people.' }),
      capabilities: t.stringList({
        nullable: NULLABLE_ITEMS,
        description: 'What it allows.',
        resolve: (role) => [...role.capabilities],
      }),
      isRestricted: t.boolean({ description: 'False: whoever sees a role sees all of it.', resolve: () => false }),
    }),
  });
}

export function defineUserObject(kit: SchemaKit): void {
  defineUserRole(kit);
  const roles = connection(kit, {
    name: 'UserToUserRole',
    node: 'UserRole',
    description: 'Their roles. Confidential.',
    resolve: async (user: User, { paging }, scope) =>
      canSeeAccount(scope, user) ? pageOfList(await rolesOfUser(scope, user), paging, (role) => role.name) : null,
  });

  kit.builder.objectType('User', {
    description: 'Someone with an account. Confidential fields are null, except to them and to who may list users.',
    interfaces: ['Node', 'DatabaseIdentifier', 'UniformResourceIdentifiable', 'Commenter'],
    fields: (t) => {
      const profile = (key: string, description: string): FieldMap[string] =>
        t.string({ description, resolve: (user, _args, scope) => profileText(user, scope, key) });
      const secret = (
        description: string,
        read: (user: User, scope: Context) => string | null | Promise<string | null>,
      ): FieldMap[string] => t.string({ description: `${description} Confidential.`, resolve: confidential(read) });
      return {
        userId: t.exposeInt('id', {
          description: 'The ID that WordPress gave them.',
          deprecationReason: 'Use `databaseId`.',
        }),
        name: t.string({
          description: 'The name that they go by.',
          resolve: (user) => user.displayName || null,
        }),
        slug: t.exposeString('slug', { description: 'Their name in addresses.' }),
        url: t.string({ description: 'Their website.', resolve: (user) => user.url || null }),
        firstName: profile('first_name', 'Their first name.'),
        lastName: profile('last_name', 'Their last name.'),
        description: profile('description', 'What they say about themselves.'),
        avatar: avatarField(kit, t, (user) => user.email),
        username: secret('The name that they sign in with.', (user) => user.login),
        email: secret('Their e-mail address.', (user) => user.email || null),
        nicename: secret('The same as `slug`.', (user) => user.slug),
        nickname: secret('Their nickname.', (user, scope) => profileText(user, scope, 'nickname')),
        locale: secret("Their language, or else the site's.", (user, scope) => localeOf(scope, user)),
        registeredDate: secret(
          'When the account was made.',
          (user) => user.registered && `${user.registered.replace(' ', 'T')}+00:00`,
        ),
        capKey: secret('The meta key that holds their roles.', () => CAPABILITIES_KEY),
        capabilities: t.stringList({
          nullable: NULLABLE_ITEMS,
          description: 'All that they may do, and the names of their roles. Confidential.',
          resolve: confidential((user, scope) => capabilitiesOf(scope, user)),
        }),
        extraCapabilities: t.stringList({
          nullable: NULLABLE_ITEMS,
          description: 'The roles and capabilities that were given to them directly. Confidential.',
          resolve: confidential((user, scope) => grantsOf(scope, user)),
        }),
        roles: roles(t),
        isRestricted: t.boolean({
          description: 'Whether their confidential fields are kept from the viewer.',
          resolve: (user, _args, scope) => !canSeeAccount(scope, user),
        }),
      };
    },
  });
}
