import { z } from 'zod';
import { canSeeAccount } from '../../content/read/visible-users.js';
import { users } from '../../store/users.js';
import { createUser } from '../../users/create-user.js';
import { deleteUser } from '../../users/delete-user.js';
import { updateUser } from '../../users/update-user.js';
import type { UserInput } from '../../users/user-input.js';
import { contextArg, flag, id, listOf, text } from '../args.js';
import { createdReply, deletedReply, present } from '../present.js';
import { forbidden, requireForce, RestError } from '../rest-error.js';
import { coreRoute, EDITING, endpoint, ID, reply, type RestEndpoint, type RestRoute } from '../route.js';
import { listUsersEndpoint, readableUser, USER } from './read-users.js';

const optional = text.optional();

const FIELDS = {
  ...{ username: optional, name: optional, first_name: optional, last_name: optional, nickname: optional },
  ...{ email: optional, password: optional, url: optional, description: optional, locale: optional, slug: optional },
  roles: listOf(text).optional(),
};

function toInput(params: z.output<z.ZodObject<typeof FIELDS>>): UserInput {
  const { email, password, roles, nickname, description, locale } = params;
  return {
    ...{ email, password, roles, nickname, description, locale },
    displayName: params.name,
    firstName: params.first_name,
    lastName: params.last_name,
    nicename: params.slug,
    websiteUrl: params.url,
  };
}

const missing = 'rest_user_invalid_id';

const create = endpoint({
  methods: ['POST'],
  allowBatch: true,
  codes: { refused: 'rest_cannot_create_user' },
  args: { ...FIELDS, username: text, email: text, password: text },
  async handle(params, request, scope) {
    const user = await createUser(scope, { ...toInput(params), username: params.username }, { notify: false });
    return createdReply(request, await present(USER, user, { scope, request, context: 'edit' }), user.id);
  },
});

const read = endpoint({
  methods: ['GET'],
  args: { id, ...contextArg },
  async handle({ id: userId, context }, request, scope) {
    const user = await readableUser(scope, userId);
    if (context === 'edit' && !canSeeAccount(scope, user))
      throw forbidden(scope, 'rest_forbidden_context', `edit user ${user.id}`);
    return reply(await present(USER, user, { scope, request, context }));
  },
});

const update = endpoint({
  methods: EDITING,
  allowBatch: true,
  codes: { refused: 'rest_cannot_edit', missing },
  args: { id, ...FIELDS },
  async handle(params, request, scope) {
    const userId = params.id;
    const before = canSeeAccount(scope, { id: userId }) ? await users.load(scope, userId) : undefined;
    if (before && (params.username ?? before.login) !== before.login) {
      throw new RestError('rest_user_invalid_argument', 'A username cannot be changed.', 400);
    }
    return reply(
      await present(USER, await updateUser(scope, userId, toInput(params)), { scope, request, context: 'edit' }),
    );
  },
});

const remove = endpoint({
  methods: ['DELETE'],
  allowBatch: true,
  codes: { refused: 'rest_user_cannot_delete', missing },
  args: { id, force: flag.default(false), reassign: z.union([id, z.literal([false, 'false', ''])]) },
  async handle({ id: userId, force, reassign }, request, scope) {
    const user = await readableUser(scope, userId);
    // Their meta is gone afterwards. It is only sent if the deletion is allowed.
    const previous = await present(USER, user, { scope, request, context: 'edit' });
    if (scope.viewer.can('delete_users')) requireForce(force, 'A user');
    await deleteUser(scope, user.id, Number(reassign) || null);
    return deletedReply(previous);
  },
});

export const userRoutes = (): RestRoute[] => [
  coreRoute('users', listUsersEndpoint, create),
  coreRoute(`users/${ID}`, read, update, remove),
  coreRoute('users/me', ...[read, update, remove].map(forViewer)),
];

/** The same endpoint, with the viewer's ID in place of the path's. */
function forViewer({ args, ...original }: RestEndpoint): RestEndpoint {
  return {
    ...original,
    args: Object.fromEntries(Object.entries(args).filter(([name]) => name !== 'id')),
    handle(params, request, scope) {
      const { user } = scope.viewer;
      if (!user) throw new RestError('rest_not_logged_in', 'Sign in: send "Authorization: Bearer <token>".', 401);
      return original.handle({ ...params, id: user.id }, request, scope);
    },
  };
}
