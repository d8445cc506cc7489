import { EventEmitter, once } from 'node:events';
import {
  Logger,
  parseCronItems,
  run,
  runOnce,
  type RunnerOptions,
  type WorkerEvents,
  type WorkerPool,
} from 'graphile-worker';
import type { App } from '../app.js';
import { contentJobs } from '../content/jobs.js';
import { deletionJobs } from '../deletion/jobs.js';
import { mediaJobs } from '../media/jobs.js';
import { pluginJobs } from '../plugins/jobs.js';
import { shopJobs } from '../shop/jobs.js';
import { SYSTEM } from '../site/viewer.js';
import { enqueue, type Job } from '../store/jobs.js';
import { usersJobs } from '../users/jobs.js';
import { keepHeartbeat } from './heartbeat.js';

const JOBS = [...contentJobs, ...deletionJobs, ...mediaJobs, ...shopJobs, ...usersJobs, ...pluginJobs];

/** Takes queued and scheduled jobs until the application closes. */
export async function startJobs(app: App): Promise<void> {
  const { pool, log, cleanup } = app.services;
  const scheduled = JOBS.flatMap(({ name, schedule }) => (schedule ? [{ task: name, match: schedule }] : []));
  const events = new EventEmitter() as WorkerEvents;
  const started = once(events, 'pool:create') as Promise<[{ workerPool: WorkerPool }]>;
  const runner = await run({
    ...runnerOptions(app),
    events,
    concurrency: 4,
    parsedCronItems: parseCronItems(scheduled),
  });
  const [{ workerPool }] = await started;
  cleanup.defer(await keepHeartbeat(pool, workerPool.id, log));
  cleanup.defer(() => runner.stop());
  for (const job of JOBS.filter(({ atStart }) => atStart)) {
    await enqueue(app.scope(SYSTEM), { name: job.name }, {}, { key: `${job.name}:at-start` });
  }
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
    taskList: Object.fromEntries(JOBS.map((job) => [job.name, (payload) => runJob(app, job, payload)])),
  };
}

async function runJob(app: App, job: Job, payload: unknown): Promise<void> {
  const log = app.services.log.child({ job: job.name });
  await job.run({ ...app.scope(SYSTEM), log }, payload as never);
  log.debug({ scheduledFor: (payload as { _cron?: { ts: string } } | null)?._cron?.ts }, 'Ran a job');
}
