import { Logger, parseCronItems, run, runOnce, type RunnerOptions } from 'graphile-worker';
import type { App } from '../app.js';
import { contentJobs } from '../content/jobs.js';
import { deletionJobs } from '../deletion/jobs.js';
import { mediaJobs } from '../media/jobs.js';
import { shopJobs } from '../shop/jobs.js';
import { SYSTEM } from '../site/viewer.js';
import { usersJobs } from '../users/jobs.js';

const JOBS = [...contentJobs, ...deletionJobs, ...mediaJobs, ...shopJobs, ...usersJobs];

/** Takes queued and scheduled jobs until the application closes. */
export async function startJobs(app: App): Promise<void> {
  const scheduled = JOBS.flatMap(({ name, schedule }) => (schedule ? [{ task: name, match: schedule }] : []));
  const runner = await run({ ...runnerOptions(app), concurrency: 4, parsedCronItems: parseCronItems(scheduled) });
  app.services.cleanup.defer(() => runner.stop());
}

/** Runs the jobs that are due and returns, for a command that cannot count on a server. */
export async function runDueJobs(app: App): Promise<void> {
  await runOnce(runnerOptions(app));
}

function runnerOptions(app: App): RunnerOptions {
  const { log } = app.services;
  return {
    connectionString: app.databaseUrl,
    maxPoolSize: 4,
    noHandleSignals: true,
    logger: new Logger(() => (level, message) => {
      if (['error', 'warning'].includes(level)) log.warn(message);
      else log.debug(message);
    }),
    taskList: Object.fromEntries(
      JOBS.map((job) => [job.name, (payload) => job.run(app.scope(SYSTEM), payload as never)]),
    ),
  };
}
