import { attempt } from '../../src/jobs/attempt.js';
import { enqueue } from '../../src/store/jobs.js';
import { useSite } from '../support/site.js';

const site = useSite('blank');
const queued = () => site.sql`select attempts, locked_at, last_error, key from graphile_worker.jobs order by id`;
beforeEach(() => site.sql`delete from graphile_worker._private_jobs`);

test('a job whose error holds a NUL waits for its next attempt like any other', async () => {
  const { JOBS } = await import('../../src/jobs/run-jobs.js');
  JOBS.push({ name: 'garbled', run: () => Promise.reject(new Error('Unexpected \0 or \ud800')) });
  await enqueue(site.system(), { name: 'garbled' }, {});
  await site.runDueJobs().finally(() => JOBS.pop());
  expect(await queued()).toMatchObject([{ attempts: 1, lockedAt: null, lastError: 'Unexpected \ufffd or \ufffd' }]);
});

test('a job that outlasts the shutdown counts as failed', async () => {
  const stop = new AbortController();
  const endless = attempt(new Promise(() => undefined), stop.signal);
  stop.abort();
  await expect(endless).rejects.toThrow('stopped before the job had finished');
});

test('a key of any length replaces only the job with the same key, and an empty one replaces none', async () => {
  const long = 'k'.repeat(600);
  for (const key of [`${long}a`, `${long}b`, `${long}a`, '', '']) {
    await enqueue(site.system(), { name: 'later' }, {}, { key, maxAttempts: Infinity });
  }
  expect(await queued()).toHaveLength(4);
});

test('a job that has failed for good is forgotten after 30 days', async () => {
  for (const [key, attempts, days] of [
    ['old', 25, 31],
    ['recent', 25, 29],
    ['overdue', 3, 31],
  ]) {
    await enqueue(site.system(), { name: 'later' }, {}, { key, runAt: new Date(Date.now() - days * 86_400_000) });
    await site.sql`update graphile_worker._private_jobs set attempts = ${attempts} where key = ${key}`;
  }
  await enqueue(site.system(), { name: 'forget_failed_jobs' }, {});
  await site.runDueJobs();
  expect((await queued()).map(({ key }) => key)).toEqual(['recent', 'overdue']);
});
