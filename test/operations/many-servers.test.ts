import { send, publish, subscribe, titleOf } from '../support/client.js';
import { eventually, pressgate, serve } from '../support/command.js';
import { createDatabase } from '../support/database.js';
import { useSite } from '../support/site.js';
import fs from 'node:fs';
import postgres from 'postgres';

test('two servers that start at once on an empty database migrate it once', async () => {
  const database = await createDatabase();
  const env = { DATABASE_URL: database.url, PRESSGATE_DATA_DIR: database.dataDir, PRESSGATE_LOG_LEVEL: 'debug' };
  const servers = await Promise.all([serve(env), serve(env)]);
  const ready = await Promise.all(servers.map(async ({ url }) => (await fetch(`${url}/health`)).status));
  await Promise.all(servers.map((server) => server.stop()));
  expect(ready).toEqual([200, 200]);
  expect(servers.filter(({ output }) => output.stderr.includes('Migrated the database'))).toHaveLength(1);

  const sql = postgres(database.url);
  await sql`insert into migrations (name) values ('999-from-the-future.sql')`;
  await sql.end();
  expect(await pressgate(['serve', '--port', '0'], env)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/newer Pressgate.*Upgrade/),
  });
  await database.drop();
});

describe('two servers on one database', () => {
  const site = useSite('harbor', { env: { PRESSGATE_LOG_LEVEL: 'debug' } });
  let one, two, token;
  beforeAll(async () => {
    [one, two, token] = await Promise.all([site.serve(), site.serve(), site.token('admin')]);
  });

  test('a write on one reaches the readers and the subscribers of the other', async () => {
    const latest = /* GraphQL */ `
      query NewestTitle {
        posts(first: 1) {
          nodes {
            title
          }
        }
      }
    `;
    const newest = async () => (await send(two.url, latest)).data.posts.nodes[0].title;
    const heard = await subscribe(
      two.url,
      /* GraphQL */ `
        subscription ChangedIds {
          contentChanged {
            action
            databaseId
          }
        }
      `,
    );
    await newest();

    const id = await publish(one.url, 'Across', token);
    expect(await titleOf(two.url, id)).toBe('Across');
    await eventually(async () => (await newest()) === 'Across' && heard.results.length > 0);
    expect(heard.results[0].data.contentChanged).toEqual({ action: 'CREATED', databaseId: id });
    heard.leave();
  });

  test('each scheduled job runs once', async () => {
    const runs = () =>
      [one, two]
        .flatMap(({ output }) => output.stderr.split('\n').slice(0, -1))
        .map((line) => JSON.parse(line))
        .filter((line) => line.scheduledFor)
        .map(({ job, scheduledFor }) => `${job} at ${scheduledFor}`);
    // The clock's next minute brings them. Both servers try to queue each one.
    await eventually(() => runs().length > 0, 100_000);
    await eventually(async () => (await site.sql`select from graphile_worker.jobs where run_at <= now()`).length === 0);
    expect(runs()).toEqual([...new Set(runs())]);
  });

  test('the jobs that a killed server held are freed', async () => {
    await site.sql`select graphile_worker.add_job('held', run_at => now() + interval '1 day')`;
    await site.sql`update graphile_worker._private_jobs set locked_by = 'killed', locked_at = now() where run_at > now() + interval '23 hours'`;
    await site.sql`insert into job_runners values ('killed', now() - interval '2 minutes')`;
    await (await site.serve()).stop();
    expect(await site.sql`select locked_by from graphile_worker.jobs where task_identifier = 'held'`).toEqual([
      { lockedBy: null },
    ]);
  });

  test('SIGTERM finishes the requests in flight and ends subscriptions', async () => {
    const heard = await subscribe(
      one.url,
      /* GraphQL */ `
        subscription AnyMediaChange {
          mediaChanged {
            action
          }
        }
      `,
    );
    let writing, stopping;
    await site.sql.begin(async (sql) => {
      await sql`lock table posts in exclusive mode`;
      writing = publish(one.url, 'In flight', token);
      await eventually(
        async () =>
          (
            await site.sql`select from pg_locks where not granted and relation = 'posts'::regclass and mode = 'RowExclusiveLock'`
          ).length > 0,
      );
      stopping = one.stop();
      await heard.ended;
    });
    expect(await titleOf(two.url, await writing)).toBe('In flight');
    expect(await stopping).toBe(0);
  });
});

describe('--workers', () => {
  const site = useSite('harbor', { env: { PRESSGATE_LOG_LEVEL: 'debug' } });

  test('several processes answer on one port, report together, replace a dead one and stop together', async () => {
    const server = await site.serve({ PRESSGATE_CACHE: 'off' }, ['--workers', '2']);
    const answeredBy = () => [
      ...new Set([...server.output.stderr.matchAll(/"pid":(\d+).*"Answered"/g)].map((match) => Number(match[1]))),
    ];
    const ask = () =>
      fetch(`${server.url}/graphql?query={__typename}`, { headers: { connection: 'close' } }).then(
        (response) => response.text(),
        () => undefined,
      );
    const askMany = () => Promise.all(Array.from({ length: 10 }, ask));
    await askMany();
    await eventually(() => answeredBy().length === 2);

    const metrics = await fetch(`${server.url}/metrics`, {
      headers: { authorization: `Bearer ${await site.token('admin')}` },
    });
    expect(await metrics.text()).toContain(
      'pressgate_request_duration_seconds_count{route="/graphql",status="200"} 10',
    );

    process.kill(answeredBy()[0], 'SIGKILL');
    await eventually(() => server.output.stderr.includes('A worker died'));
    await eventually(async () => (await askMany()) && answeredBy().length === 3);
    expect(await server.stop()).toBe(0);
    expect(answeredBy().filter((pid) => fs.existsSync(`/proc/${pid}`))).toEqual([]);
  });
});
