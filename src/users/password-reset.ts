import type { User } from '../db/rows.js';
import { badInput, type PressgateError } from '../errors.js';
import { resetMail, tellAdminOfReset, welcomeMail } from '../mail/account-mail.js';
import { MAIL_ATTEMPTS, sendMailNow } from '../mail/send-mail.js';
import type { Client } from '../site/client.js';
import { enqueue, type Job } from '../store/jobs.js';
import type { Scope } from '../store/scope.js';
import { users } from '../store/users.js';
import { write } from '../store/write.js';
import { checkFastHash, fastHash } from './fast-hash.js';
import { findUserByName, onPrimary } from './find-user.js';
import { hashNewPassword } from './passwords.js';
import { rateLimit } from './rate-limit.js';
import { randomText } from './salts.js';
import { storePassword } from './set-password.js';
import { nowInSeconds } from './tokens.js';

/** The key is made as the mail is sent, so that the job queue never holds one. */
export const passwordLinkJob: Job<{ name: string; welcome: boolean }> = {
  name: 'send_password_link',
  async run(scope, { name, welcome }) {
    const found = await findUserByName(onPrimary(scope), name);
    if (!found?.email) return;
    const key = randomText(20);
    // The mail goes to the address in the row that took the key: a later change of address clears it.
    const user = await write(scope, (tx) =>
      users.update(tx, found.id, { activationKey: `${nowInSeconds()}:${fastHash(key)}` }),
    );
    await sendMailNow(scope, await (welcome ? welcomeMail : resetMail)(scope, user, key));
  },
};

export const queuePasswordLink = (scope: Scope, name: string, { welcome }: { welcome: boolean }): Promise<void> =>
  enqueue(scope, passwordLinkJob, { name, welcome }, { maxAttempts: MAIL_ATTEMPTS });

/** Does the same work whether or not there is such a user: the job looks them up. */
export async function requestPasswordReset(scope: Scope, client: Client, username: string): Promise<void> {
  const name = username.trim();
  if (!/^[^\p{Cc}\p{Cs}]{1,254}$/u.test(name)) throw badInput('Give a username or an e-mail address.');
  await rateLimit(scope, 'passwordReset', client);
  await rateLimit(scope, 'passwordReset', name);
  await write(scope, (tx) => queuePasswordLink(tx, name, { welcome: false }));
}

export interface PasswordReset {
  login: string;
  key: string;
  password: string;
}

const badKey = (): PressgateError => badInput('The reset key is wrong, used or expired. Ask for a new reset mail.');

export async function resetPassword(
  scope: Scope,
  client: Client,
  { login, key, password }: PasswordReset,
): Promise<User> {
  const takeBack = await rateLimit(scope, 'signIn', client);
  const found = await findUserByName(onPrimary(scope), login.trim());
  const [, issued, hash = ''] = /^(\d+):(.+)$/.exec(found?.activationKey ?? '') ?? [];
  const live = Number(issued) + scope.config.signIn.resetKeyHours * 3600 > nowInSeconds();
  if (!found || !live || !(await checkFastHash(key.trim(), hash))) throw badKey();
  await takeBack();

  const passwordHash = await hashNewPassword(scope, password);
  return write(scope, async (tx) => {
    const [locked] = await users.lock(tx, [found.id]);
    if (locked?.activationKey !== found.activationKey) throw badKey();
    const user = await storePassword(tx, locked, password, passwordHash);
    await tellAdminOfReset(tx, user);
    await tx.hooks.doAction(tx, 'after_password_reset', user);
    return user;
  });
}
