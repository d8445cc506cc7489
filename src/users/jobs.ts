import { sendMailJob } from '../mail/send-mail.js';
import type { Job } from '../store/jobs.js';
import { passwordLinkJob } from './password-reset.js';

const forgetExpired: Job = {
  name: 'forget_expired_sessions',
  schedule: '17 * * * *',
  async run({ services: { pool } }) {
    await pool`delete from sessions where expires_at < now()`;
    await pool`delete from rate_limits where resets_at < now()`;
  },
};

export const usersJobs: readonly Job[] = [sendMailJob, passwordLinkJob, forgetExpired];
