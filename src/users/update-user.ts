import type { User } from '../db/rows.js';
import { PressgateError } from '../errors.js';
import { tellOfEmailChange } from '../mail/account-mail.js';
import { refusal } from '../site/viewer.js';
import { setMeta } from '../store/meta.js';
import type { Scope } from '../store/scope.js';
import { loadViewer, users } from '../store/users.js';
import { write, type Writer } from '../store/write.js';
import { assignRoles } from './assign-roles.js';
import { listUsers } from './find-user.js';
import { hashNewPassword } from './passwords.js';
import { storePassword } from './set-password.js';
import { columnsOf, freeSlug, lockUsers, metaOf, requireFreeName, type UserInput } from './user-input.js';
import { editableUser, requireRightToGrant } from './user-rights.js';

/** A new password ends all of the user's sessions, this request's too. */
export async function updateUser(scope: Scope, id: number, input: UserInput): Promise<User> {
  const seen = await editableUser(scope, id);
  // Forms send every field back, and an imported value need not meet today's rules.
  const email = input.email === seen.email ? undefined : input.email;
  const columns = columnsOf({
    ...input,
    email,
    websiteUrl: input.websiteUrl === seen.url ? undefined : input.websiteUrl,
  });
  const meta = metaOf(input);
  if (columns.registered && !scope.viewer.can('edit_users')) throw refusal(scope.viewer, 'change a registration date');
  const passwordHash = input.password ? await hashNewPassword(scope, input.password) : undefined;

  return write(scope, async (tx) => {
    await lockUsers(tx);
    await users.lock(tx, [id]);
    const before = await editableUser(tx, id);
    if (input.roles) await changeRoles(tx, before, input.roles);
    if (input.password && passwordHash) await storePassword(tx, before, input.password, passwordHash);

    const moved = columns.email !== undefined && columns.email.toLowerCase() !== before.email.toLowerCase();
    if (moved && columns.email) await requireFreeName(tx, 'email', columns.email, id);
    const user = await users.update(tx, id, {
      ...columns,
      slug: input.nicename && input.nicename !== before.slug ? await freeSlug(tx, input.nicename, id) : undefined,
      // A reset key that went to the old address must not open the account.
      activationKey: moved ? '' : undefined,
    });
    await setMeta(tx, 'user', id, meta);
    if (moved) await tellOfEmailChange(tx, before, user);
    await tx.hooks.doAction(tx, 'profile_update', id, before, user);
    return user;
  });
}

async function changeRoles(tx: Writer, user: User, roles: readonly string[]): Promise<void> {
  const old = (await loadViewer(tx, user)).roles;
  if (old.length === new Set(roles).size && old.every((role) => roles.includes(role))) return;
  requireRightToGrant(tx.site, tx.viewer, roles);
  await assignRoles(tx, user.id, roles);
  if (user.id === tx.viewer.id && !(await loadViewer(tx, user)).can('promote_users')) {
    throw new PressgateError(
      'FORBIDDEN',
      'You cannot take away your own right to manage users. Ask another administrator.',
    );
  }
  if (old.includes('administrator')) await requireAnAdministrator(tx);
}

/** Two administrators could otherwise remove each other at the same moment. Commands may do as they please. */
export async function requireAnAdministrator(tx: Writer): Promise<void> {
  if (!tx.viewer.user || (await listUsers(tx, 'administrator')).length > 0) return;
  throw new PressgateError('CONFLICT', 'That would leave the site without an administrator. Appoint another first.');
}
