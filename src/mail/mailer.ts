import { randomUUID } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { SendMailOptions } from 'nodemailer';
import type { Mail } from '../hooks/catalogue/users.js';
import type { Scope } from '../store/scope.js';
import { pluggable } from '../users/pluggable.js';

/** A mail whose addresses are valid and whose headers are single lines. */
export interface OutgoingMail extends Mail {
  from: { name: string; address: string };
  html: boolean;
}

export interface Mailer {
  /** Throwing has the mail tried again later. */
  send(scope: Scope, mail: OutgoingMail): Promise<void>;
}

const TIMEOUTS = { connectionTimeout: 15_000, greetingTimeout: 15_000, socketTimeout: 60_000 };

export const mailerOf = pluggable('mail', {
  async send(scope, mail) {
    const { createTransport } = await import('nodemailer');
    const url = scope.config.env.PRESSGATE_SMTP_URL;
    if (url) return void (await createTransport({ url, ...TIMEOUTS }).sendMail(messageOf(mail)));

    const { message } = await createTransport({ streamTransport: true }).sendMail(messageOf(mail));
    const folder = path.join(scope.config.dataDir, 'mail');
    const file = path.join(folder, `${new Date().toISOString().replaceAll(':', '')}-${randomUUID().slice(0, 8)}.eml`);
    // Some of them hold keys that reset passwords.
    await fs.mkdir(folder, { recursive: true, mode: 0o700 });
    await fs.writeFile(file, message, { mode: 0o600 });
    scope.log.warn(
      { file },
      'A mail was written to the data folder and not sent. Set PRESSGATE_SMTP_URL to send mail.',
    );
  },
});

const messageOf = ({ from, to, subject, message, html, headers, attachments = [] }: OutgoingMail): SendMailOptions => ({
  from,
  to: to.map((address) => ({ name: '', address })),
  envelope: { from: from.address, to: [...to] },
  subject,
  [html ? 'html' : 'text']: message,
  headers: { 'Auto-Submitted': 'auto-generated', ...headers },
  attachments: [...attachments],
  disableUrlAccess: true,
});
