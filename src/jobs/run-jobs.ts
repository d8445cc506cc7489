import { EventEmitter, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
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
import { jobQueueUrl } from '../db/job-queue-url.js';
import { deletionJobs } from '../deletion/jobs.js';
import { sweepImportsJob } from '../import/take-back.js';
import { mediaJobs } from '../media/jobs.js';
import { pluginJobs } from '../plugins/jobs.js';
import { shopJobs } from '../shop/jobs.js';
import { SYSTEM } from '../site/viewer.js';
import { enqueue, type Job } from '../store/jobs.js';
import { usersJobs } from '../users/jobs.js';
import { attempt } from './attempt.js';
import { forgetFailedJobs } from './forget-failed-jobs.js';
import { freeJobsOf, keepHeartbeat } from './heartbeat.js';

export const JOBS = [
  ...contentJobs,
  ...deletionJobs,
  ...mediaJobs,
  sweepImportsJob,
  ...shopJobs,
  ...usersJobs,
  ...pluginJobs,
  forgetFailedJobs,
];

const RESTART_MS = 2000;
const GIVE_UP_MS = 20_000;
/** How long a stopping server waits for a running job. */
const FINISH_MS = 15_000;

interface Runner {
  readonly id: string;
  /** Resolves when it takes no more jobs, for whatever reason. */
  readonly ended: Promise<void>;
  stop(): Promise<void>;
}

/** Takes queued and scheduled jobs until the application closes. */
export async function startJobs(app: App): Promise<void> {
  const { pool, log, cleanup } = app.services;
  let closing = false;
  let runner = await startRunner(app);
  let restarting: Promise<void> | undefined;

  // Graphile Worker stops for good when it cannot record a job's end, and leaves that job locked.
  async function restart(): Promise<void> {
    if (!closing) log.error('The job runner has stopped; starting another');
    while (!closing) {
      try {
        await freeJobsOf(pool, runner.id);
        runner = await startRunner(app);
        return watch();
      } catch (err) {
        log.warn({ err }, 'Could not start the job runner');
        await sleep(RESTART_MS);
      }
    }
  }
  const watch = (): void => void runner.ended.then(() => (restarting = restart()));
  watch();
  cleanup.defer(async () => {
    closing = true;
    await restarting;
    await runner.stop();
  });

  for (const job of JOBS.filter(({ atStart }) => atStart)) {
    await enqueue(app.scope(SYSTEM), { name: job.name }, {}, { key: `${job.name}:at-start` });
  }
}

/** Runs the jobs that are due and returns, for a command that cannot count on a server. */
export async function runDueJobs(app: App): Promise<void> {
  await runOnce(await runnerOptions(app));
}

async function startRunner(app: App): Promise<Runner> {
  const { pool, log } = app.services;
  const scheduled = JOBS.flatMap(({ name, schedule }) => (schedule ? [{ task: name, match: schedule }] : []));
  const events = new EventEmitter() as WorkerEvents;
  const started = once(events, 'pool:create') as Promise<[{ workerPool: WorkerPool }]>;
  const options = await runnerOptions(app);
  const runner = await run({ ...options, events, concurrency: 4, parsedCronItems: parseCronItems(scheduled) });
  // After two such failures it never finishes stopping. It also refuses to be stopped twice.
  const givenUp = once(events, 'pool:fatalError').then(() => sleep(GIVE_UP_MS, undefined, { ref: false }));
  const stop = (): Promise<void> => Promise.race([runner.stop().catch(() => undefined), givenUp]);
  const [{ workerPool }] = await started;
  try {
    const stopHeartbeat = await keepHeartbeat(pool, workerPool.id, log);
    const ended = Promise.race([runner.promise, givenUp.then(stop)]).then(stopHeartbeat, stopHeartbeat);
    return { id: workerPool.id, ended, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function runnerOptions(app: App): Promise<RunnerOptions> {
  const { log } = app.services;
  return {
    connectionString: await jobQueueUrl(app.databaseUrl),
    // Without batches, a connection lost as a job ends is an unhandled rejection.
    preset: { worker: { completeJobBatchDelay: 0, failJobBatchDelay: 0 } },
    maxPoolSize: 4,
    gracefulShutdownAbortTimeout: FINISH_MS,
    noHandleSignals: true,
    logger: new Logger(() => (level, message) => {
      if (['error', 'warning'].includes(level)) log.warn(message);
      else log.debug(message);
    }),
    taskList: Object.fromEntries(
      JOBS.map((job) => [job.name, (payload, { abortSignal }) => attempt(runJob(app, job, payload), abortSignal)]),
    ),
  };
}

async function runJob(app: App, job: Job, payload: unknown): Promise<void> {
  const log = app.services.log.child({ job: job.name });
  await job.run({ ...app.scope(SYSTEM), log }, payload as never);
  log.debug({ scheduledFor: (payload as { _cron?: { ts: string } } | null)?._cron?.ts }, 'Ran a job');
}
