import type { User } from '../db/rows.js';
import { badInput, PressgateError } from '../errors.js';
import { tellAdminOfNewUser, welcomeMail } from '../mail/account-mail.js';
import { queueMail } from '../mail/send-mail.js';
import type { Client } from '../site/client.js';
import { toTimestamp } from '../site/time.js';
import { requireCapability } from '../site/viewer.js';
import { setMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { users } from '../store/users.js';
import { write, type Writer } from '../store/write.js';
import { assignRoles } from './assign-roles.js';
import { queuePasswordLink } from './password-reset.js';
import { hashNewPassword } from './passwords.js';
import { rateLimit } from './rate-limit.js';
import { checkedLogin, columnsOf, freeSlug, lockUsers, metaOf, requireFreeName, type UserInput } from './user-input.js';
import { requireRightToGrant } from './user-rights.js';

export interface NewUser extends UserInput {
  username: string;
}

/** A user made without a password cannot sign in until they follow the link in their welcome mail. */
export async function createUser(scope: Scope, input: NewUser, { notify = true } = {}): Promise<User> {
  requireCapability(scope.viewer, 'create_users', 'create users');
  if (input.roles?.length) requireRightToGrant(scope.site, scope.viewer, input.roles);
  return insertUser(scope, input, notify);
}

export async function registerUser(
  scope: Scope,
  client: Client,
  input: Omit<NewUser, 'roles' | 'registered'>,
): Promise<User> {
  const { site } = scope;
  if (!Number(site.option('users_can_register'))) {
    throw new PressgateError('FORBIDDEN', 'This site is closed to registration. Ask an administrator for an account.');
  }
  const given = site.roles.get(site.option('default_role'))?.capabilities;
  if (given?.has('manage_options') || given?.has('promote_users')) {
    throw new PressgateError(
      'FORBIDDEN',
      "Registration is closed while the site's default role is an administrator's.",
    );
  }
  if (!input.email) throw badInput('Give an e-mail address to register.');
  // Refusals count too, since each tells whether a name is in use.
  await rateLimit(scope, 'registration', client);
  return insertUser(scope, { ...input, roles: undefined, registered: undefined }, true);
}

async function insertUser(scope: Scope, input: NewUser, notify: boolean): Promise<User> {
  const login = checkedLogin(input.username);
  const columns = columnsOf({ ...input, email: input.email || undefined });
  const meta = metaOf({ firstName: '', lastName: '', description: '', ...input });
  const passwordHash = input.password ? await hashNewPassword(scope, input.password) : '';

  return write(scope, async (tx) => {
    await lockUsers(tx);
    await requireFreeName(tx, 'login', login);
    if (columns.email) await requireFreeName(tx, 'email', columns.email);
    const user = await users.insert(tx, {
      ...columns,
      login,
      passwordHash,
      slug: await freeSlug(tx, input.nicename || login),
      displayName: columns.displayName ?? ([meta.first_name, meta.last_name].filter(Boolean).join(' ') || login),
      registered: columns.registered ?? toTimestamp(new Date()),
    });
    await setMeta(tx, 'user', user.id, { ...meta, nickname: meta.nickname ?? login });
    const usual = [tx.site.option('default_role')].filter((role) => tx.site.roles.has(role));
    await assignRoles(tx, user.id, input.roles?.length ? input.roles : usual);
    await tx.hooks.doAction(tx, 'user_register', user.id, user);
    if (notify) await announce(tx, user);
    return user;
  });
}

async function announce(tx: Writer, user: User): Promise<void> {
  await tellAdminOfNewUser(tx, user);
  if (!(await tx.hooks.applyFilters(tx, 'wp_send_new_user_notification_to_user', true, user))) return;
  if (user.passwordHash) await queueMail(tx, await welcomeMail(tx, user));
  else await queuePasswordLink(tx, user.login, { welcome: true });
}
