import { only, type Pool } from './connect.js';
import { jobQueueUrl } from './job-queue-url.js';
import { takeTurnToMigrate } from './migrate.js';

/** Installs Graphile Worker's schema, which queueing a job needs. A server's job runner keeps it current. */
export async function ensureJobSchema(pool: Pool, url: string): Promise<void> {
  const installed = async (): Promise<boolean> =>
    only(await pool<{ done: boolean }[]>`select exists (select from installation where name = 'job_schema') as done`)
      .done;
  if (await installed()) return;

  const { Logger, runMigrations } = await import('graphile-worker');
  await pool.begin(async (sql) => {
    // Its own migrations fail when two processes create the schema at once.
    await takeTurnToMigrate(sql);
    await runMigrations({ connectionString: await jobQueueUrl(url), logger: new Logger(() => () => undefined) });
    await sql`insert into installation (name, value) values ('job_schema', 'true') on conflict do nothing`;
  });
}
