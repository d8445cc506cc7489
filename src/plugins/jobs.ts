import { enqueue, type Job } from '../store/jobs.js';
import { callPlugin } from './attribute.js';
import { pluginHost } from './host.js';
import { PLUGIN_JOB } from './plugin-context.js';
import { readStates } from './plugin-state.js';

/** The queue knows its tasks from its start, and plugins come and go, so all of their jobs travel as this one. */
const pluginJob: Job<{ slug: string; job: string; payload?: unknown }> = {
  name: PLUGIN_JOB,
  async run(scope, { slug, job, payload }) {
    const found = pluginHost(scope.services)
      .loaded.find((each) => each.slug === slug)
      ?.jobs.get(job);
    if (found)
      return void (await callPlugin(scope, slug, `the job ${job}`, (context) => found.run(payload as never, context)));
    // It may be about to load here, or a newer release may have it.
    if ((await readStates(scope.sql)).get(slug)?.active)
      throw new Error(`The plugin ${slug} has no job "${job}" in this process.`);
    scope.log.info({ plugin: slug }, `Dropped the job ${job}, since its plugin is not active`);
  },
};

const pluginSchedule: Job<{ _cron?: { ts: string } }> = {
  name: 'plugin_schedule',
  schedule: '* * * * *',
  async run(scope, { _cron }) {
    const minute = Math.floor((_cron ? Date.parse(_cron.ts) : Date.now()) / 60_000);
    for (const { slug, jobs } of pluginHost(scope.services).loaded) {
      for (const [job, { everyMinutes }] of jobs) {
        if (everyMinutes && minute % everyMinutes === 0)
          await enqueue(scope, pluginJob, { slug, job }, { key: `${slug}:every:${job}`, maxAttempts: 1 });
      }
    }
  },
};

export const pluginJobs: readonly Job[] = [pluginJob, pluginSchedule];
