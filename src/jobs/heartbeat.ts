import type { Sql } from '../db/connect.js';
import type { Log } from '../log.js';

const BEAT_MS = 15_000;

/**
 * Shows that this runner lives, and frees the jobs of runners that have been silent for a minute. Graphile Worker
 * alone would leave a killed server's jobs locked for four hours. Returns the function that stops it.
 */
export async function keepHeartbeat(sql: Sql, runnerId: string, log: Log): Promise<() => void> {
  async function beat(): Promise<void> {
    await sql`insert into job_runners (id) values (${runnerId}) on conflict (id) do update set seen_at = now()`;
    await sql`
      with silent as (delete from job_runners where seen_at < now() - interval '1 minute' returning id)
      select graphile_worker.force_unlock_workers(array_agg(id)) from silent having count(*) > 0`;
  }
  await beat();
  const timer = setInterval(
    () => void beat().catch((err: unknown) => log.debug({ err }, 'Missed a heartbeat')),
    BEAT_MS,
  );
  timer.unref();
  return () => clearInterval(timer);
}

export async function freeJobsOf(sql: Sql, runnerId: string): Promise<void> {
  await sql`select graphile_worker.force_unlock_workers(${[runnerId]}::text[])`;
}
