import { z } from 'zod';
import { authorPath } from '../../content/links/archive-link.js';
import { listUsers, type UserFilter } from '../../content/read/user-pages.js';
import { capabilitiesOf, grantsOf, localeOf, rolesOfUser } from '../../content/read/user-profile.js';
import { loadVisibleUser, publicTypesOf } from '../../content/read/visible-users.js';
import type { User } from '../../db/rows.js';
import { loadMeta } from '../../store/meta.js';
import type { Scope } from '../../store/scope.js';
import { users } from '../../store/users.js';
import { flag, listArgs, listOf, offsetArg, orderArg, text } from '../args.js';
import { avatarUrls, isoDate, listReply, pagingOf, defineResource, type View } from '../present.js';
import { forbidden, RestError } from '../rest-error.js';
import { endpoint } from '../route.js';

const fromMeta =
  (key: string) =>
  async (user: User, { scope }: View) =>
    (await loadMeta(scope, 'user', user.id)).text(key) ?? '';
const granted = (names: readonly string[]): object => Object.fromEntries(names.map((name) => [name, true]));

export const USER = defineResource<User>({
  fields: {
    id: ['embed', (user) => user.id],
    username: ['edit', (user) => user.login],
    name: ['embed', (user) => user.displayName],
    first_name: ['edit', fromMeta('first_name')],
    last_name: ['edit', fromMeta('last_name')],
    email: ['edit', (user) => user.email],
    url: ['embed', (user) => user.url],
    description: ['embed', fromMeta('description')],
    link: ['embed', (user, { scope: { site } }) => site.home + authorPath(site, user)],
    locale: ['edit', (user, { scope }) => localeOf(scope, user)],
    nickname: ['edit', fromMeta('nickname')],
    slug: ['embed', (user) => user.slug],
    roles: ['edit', async (user, { scope }) => (await rolesOfUser(scope, user)).map((role) => role.name)],
    registered_date: ['edit', ({ registered }) => registered && `${isoDate(registered)}+00:00`],
    capabilities: ['edit', async (user, { scope }) => granted(await capabilitiesOf(scope, user))],
    extra_capabilities: ['edit', async (user, { scope }) => granted(await grantsOf(scope, user))],
    avatar_urls: ['embed', (user, { scope }) => avatarUrls(scope, user.email)],
  },
  links: ({ id }) => ({ self: { route: `/wp/v2/users/${id}` }, collection: { route: '/wp/v2/users' } }),
});

const ORDERS = {
  id: 'id',
  include: 'include',
  name: 'display_name',
  registered_date: 'registered',
  slug: 'slug',
  include_slugs: 'slugs',
  email: 'email',
  url: 'url',
} as const;

const FILTERS = {
  ...listArgs,
  ...offsetArg,
  order: orderArg('asc'),
  orderby: z.enum(Object.keys(ORDERS) as (keyof typeof ORDERS)[]).default('name'),
  slug: listOf(text).optional(),
  roles: listOf(text).default([]),
  has_published_posts: z.union([flag, listOf(text)]).default(false),
};

function toFilter(scope: Scope, params: z.output<z.ZodObject<typeof FILTERS>>): UserFilter {
  const { include, exclude, search, roles, has_published_posts: published } = params;
  const onlyAuthors = published === true || !scope.viewer.can('list_users');
  return {
    ...{ include, exclude, search, roles },
    slugs: params.slug,
    publishedTypes: Array.isArray(published)
      ? publicTypesOf(scope).filter((type) => published.includes(type))
      : onlyAuthors
        ? publicTypesOf(scope)
        : undefined,
    orderby: [{ by: ORDERS[params.orderby], descending: params.order === 'desc' }],
  };
}

export const listUsersEndpoint = endpoint({
  methods: ['GET'],
  codes: { refused: 'rest_forbidden_orderby' },
  args: FILTERS,
  async handle(params, request, scope) {
    if (!scope.viewer.can('list_users')) {
      if (params.roles.length > 0) throw forbidden(scope, 'rest_user_cannot_view', 'filter users by their role');
      if (params.context === 'edit') throw forbidden(scope, 'rest_forbidden_context', 'list users');
    }
    return listReply(USER, await listUsers(scope, toFilter(scope, params), pagingOf(params)), params, request, scope);
  },
});

/** The user, if the viewer may know of them. */
export async function readableUser(scope: Scope, userId: number): Promise<User> {
  const user = await loadVisibleUser(scope, userId);
  if (user) return user;
  if (await users.load(scope, userId)) throw forbidden(scope, 'rest_user_cannot_view', `see user ${userId}`);
  throw new RestError('rest_user_invalid_id', `There is no user with the ID ${userId}.`, 404);
}
