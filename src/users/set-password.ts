import type { User } from '../db/rows.js';
import { tellOfPasswordChange } from '../mail/account-mail.js';
import { users } from '../store/users.js';
import type { Writer } from '../store/write.js';
import { endSessionsOf } from './sessions.js';

/** Stores a new password, ends the user's sessions and reset key, and tells them. It checks no rights. */
export async function storePassword(tx: Writer, before: User, password: string, passwordHash: string): Promise<User> {
  const user = await users.update(tx, before.id, { passwordHash, activationKey: '' });
  await endSessionsOf(tx, user.id);
  await tx.hooks.doAction(tx, 'wp_set_password', password, user.id, before);
  await tellOfPasswordChange(tx, before);
  return user;
}
