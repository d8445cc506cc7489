import type { Job } from '../store/jobs.js';

/** Graphile Worker keeps a job that has used all of its attempts for ever, and one may hold a mail. */
export const forgetFailedJobs: Job = {
  name: 'forget_failed_jobs',
  schedule: '43 3 * * *',
  async run({ sql }) {
    await sql`
      select from graphile_worker.complete_jobs(array(
        select id from graphile_worker.jobs
        where attempts >= max_attempts and locked_at is null and run_at < now() - interval '30 days'))`;
  },
};
