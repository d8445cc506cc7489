import type { User } from '../db/rows.js';
import type { Mail } from '../hooks/catalogue/users.js';
import type { Scope } from '../store/scope.js';
import { adminAddressOf, queueMail, siteNameOf } from './send-mail.js';

const compose = ({ site }: Scope, to: string, subject: string, ...paragraphs: string[]): Mail => ({
  to: [to],
  subject: `[${siteNameOf(site)}] ${subject}`,
  message: `${[...paragraphs, `${siteNameOf(site)}\n${site.home}`].join('\n\n')}\n`,
});

/** Built from the config alone: a request's Host header must never decide where a key is sent. */
export function resetLink({ config }: Scope, login: string, key: string): string {
  const url = new URL(config.signIn.resetUrl ?? `${config.publicUrl}/wp-login.php?action=rp`);
  url.searchParams.set('key', key);
  url.searchParams.set('login', login);
  return url.href;
}

const linkText = (scope: Scope, user: User, key: string): string =>
  `Choose a password here. The link works once, for ${scope.config.signIn.resetKeyHours} hours.\n${resetLink(scope, user.login, key)}`;

export async function resetMail(scope: Scope, user: User, key: string): Promise<Mail> {
  const asked = `Someone asked to reset the password of the account ${user.login}. If it was not you, ignore this mail.`;
  const mail = compose(scope, user.email, 'Password reset', asked, linkText(scope, user, key));
  return scope.hooks.applyFilters(scope, 'retrieve_password_notification_email', mail, key, user);
}

/** `key` is for a user who has no password yet. */
export async function welcomeMail(scope: Scope, user: User, key?: string): Promise<Mail> {
  const next = key ? linkText(scope, user, key) : 'Sign in with the password that was chosen for it.';
  const mail = compose(scope, user.email, 'Your new account', `Your username is ${user.login}.`, next);
  return scope.hooks.applyFilters(scope, 'wp_new_user_notification_email', mail, user);
}

export async function tellAdminOfNewUser(scope: Scope, user: User): Promise<void> {
  if (!(await scope.hooks.applyFilters(scope, 'wp_send_new_user_notification_to_admin', true, user))) return;
  const text = `There is a new user.\n\nUsername: ${user.login}\nE-mail: ${user.email}`;
  const mail = compose(scope, await adminAddressOf(scope), 'New user', text);
  await queueMail(scope, await scope.hooks.applyFilters(scope, 'wp_new_user_notification_email_admin', mail, user));
}

export async function tellAdminOfReset(scope: Scope, user: User): Promise<void> {
  const to = await adminAddressOf(scope);
  if (to.toLowerCase() === user.email.toLowerCase()) return;
  const mail = compose(scope, to, 'Password changed', `The user ${user.login} has reset their password.`);
  await queueMail(scope, await scope.hooks.applyFilters(scope, 'wp_password_change_notification_email', mail, user));
}

const IF_NOT_YOU = "If you did not expect this, contact the site's administrator at once.";

export async function tellOfPasswordChange(scope: Scope, user: User): Promise<void> {
  const text = `The password of your account ${user.login} was changed.`;
  const mail = compose(scope, user.email, 'Password changed', text, IF_NOT_YOU);
  await queueMail(scope, await scope.hooks.applyFilters(scope, 'password_change_email', mail, user));
}

export async function tellOfEmailChange(scope: Scope, before: User, after: User): Promise<void> {
  const text = `The e-mail address of your account ${after.login} was changed to ${after.email}.`;
  const mail = compose(scope, before.email, 'E-mail address changed', text, IF_NOT_YOU);
  await queueMail(scope, await scope.hooks.applyFilters(scope, 'email_change_email', mail, after));
}
