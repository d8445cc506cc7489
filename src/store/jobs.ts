import { hash } from 'node:crypto';
import { only, type Sql } from '../db/connect.js';
import type { Scope } from './scope.js';

/** Work done outside a request, by whichever server takes it. It runs at least once, so it must be safe to repeat. */
export interface Job<Payload = never> {
  /** Stored with each queued job, so it never changes. Letters, digits, `_` and `-`. */
  readonly name: string;
  /** Crontab fields in UTC, for a job that also runs by the clock, with no payload. */
  readonly schedule?: string;
  /** Also runs whenever a server starts, with no payload. */
  readonly atStart?: boolean;
  /** Acts as the system. Throwing has the job tried again later. */
  run(scope: Scope, payload: Payload): Promise<void>;
}

export interface EnqueueOptions {
  runAt?: Date;
  /** Replaces the waiting job that has this key. */
  key?: string;
  maxAttempts?: number;
}

/** Inside a write, the job exists only if the write commits. The payload must be JSON. */
export async function enqueue<Payload extends object>(
  { sql }: Scope,
  job: Pick<Job<Payload>, 'name'> & Partial<Job<Payload>>,
  payload: Payload,
  { runAt, key, maxAttempts }: EnqueueOptions = {},
): Promise<void> {
  await sql`
    select from graphile_worker.add_job(
      ${job.name}::text, ${JSON.stringify(payload)}::text::json,
      run_at => ${runAt ?? null}::timestamptz, job_key => ${storedKey(key)}::text,
      max_attempts => ${Math.min(maxAttempts ?? 25, 32_767)}::int)`;
}

/** Graphile Worker takes from 1 to 512 characters, and a plugin may make a key of an address. */
const storedKey = (key = ''): string | null => (key.length > 512 ? hash('sha256', key) : key || null);

export async function countJobs(sql: Sql): Promise<{ due: number; failed: number }> {
  return only(
    await sql<{ due: number; failed: number }[]>`
      select count(*) filter (where attempts < max_attempts and run_at <= now()) as due,
             count(*) filter (where attempts >= max_attempts and locked_at is null) as failed
      from graphile_worker.jobs`,
  );
}
