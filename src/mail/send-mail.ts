import { decodeHTML } from 'entities';
import { messageOf, systemCode } from '../errors.js';
import type { Mail } from '../hooks/catalogue/users.js';
import type { Site } from '../site/site.js';
import { enqueue, type Job } from '../store/jobs.js';
import type { Scope } from '../store/scope.js';
import { listUsers } from '../users/find-user.js';
import { isEmailAddress, oneLine } from './address.js';
import { mailerOf, type OutgoingMail } from './mailer.js';
import { isRefusedForGood } from './refusal.js';

/** The waits between them grow, and add up to about a day. */
export const MAIL_ATTEMPTS = 14;

export const sendMailJob: Job<Mail> = { name: 'send_mail', run: sendMailNow };

/** Inside a write, the mail goes only if the write commits. Each recipient gets their own, and their own retries. */
export async function queueMail(scope: Scope, mail: Mail): Promise<void> {
  for (const address of new Map(mail.to.filter(isEmailAddress).map((to) => [to.toLowerCase(), to])).values()) {
    await enqueue(scope, sendMailJob, { ...mail, to: [address] }, { maxAttempts: MAIL_ATTEMPTS });
  }
}

/** For a job. It throws if trying again could help. */
export async function sendMailNow(scope: Scope, given: Mail): Promise<void> {
  const { hooks } = scope;
  const mail = await hooks.applyFilters(scope, 'wp_mail', given);
  if ((await hooks.applyFilters(scope, 'pre_wp_mail', null, mail)) !== null) return;
  const outgoing = await prepare(scope, mail);
  if (outgoing.to.length === 0) return;
  try {
    await mailerOf(scope).send(scope, outgoing);
  } catch (error) {
    await hooks.doAction(scope, 'wp_mail_failed', error, mail);
    // A server's reply often quotes the address, which does not belong in the log.
    const cause = `${systemCode(error) ?? 'error'}: ${messageOf(error).replace(/\S+@\S+/g, '<address>')}`;
    if (isRefusedForGood(error)) return scope.log.warn(`A mail was refused for good (${cause})`);
    // eslint-disable-next-line preserve-caught-error -- the cause would be logged with the address in it
    throw new Error(`A mail could not be sent (${cause})`);
  }
  await hooks.doAction(scope, 'wp_mail_succeeded', mail);
}

async function prepare(scope: Scope, mail: Mail): Promise<OutgoingMail> {
  const { config, hooks, site } = scope;
  const sender = config.mail.from ?? `pressgate@${new URL(site.home).hostname.replace(/^www\./, '')}`;
  const name = await hooks.applyFilters(scope, 'wp_mail_from_name', config.mail.fromName ?? siteNameOf(site));
  const headers = Object.entries(mail.headers ?? {}).filter(([key]) => /^(?!(to|cc|bcc)$)[\w-]+$/i.test(key));
  return {
    ...mail,
    from: { name: oneLine(name), address: oneLine(await hooks.applyFilters(scope, 'wp_mail_from', sender)) },
    to: mail.to.filter(isEmailAddress),
    subject: oneLine(mail.subject),
    headers: Object.fromEntries(headers.map(([key, value]) => [key, oneLine(value)])),
    html: (await hooks.applyFilters(scope, 'wp_mail_content_type', 'text/plain')) === 'text/html',
  };
}

export const siteNameOf = (site: Site): string => decodeHTML(site.option('blogname')) || new URL(site.home).hostname;

/** The site's own address for notices. An export file has none, so the oldest administrator's stands in. */
export async function adminAddressOf(scope: Scope): Promise<string> {
  return scope.site.option('admin_email') || ((await listUsers(scope, 'administrator'))[0]?.email ?? '');
}
