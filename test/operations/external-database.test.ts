import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import postgres from 'postgres';
import { PUBLISH, publish, send, subscribe, titleOf } from '../support/client.js';
import { eventually, pressgate, scratchFolder, serve } from '../support/command.js';
import { SITES } from '../support/database.js';
import { describeWith, findProgram } from '../support/needs.js';
import { freePort, hasSystemPostgres, startSystemPostgres, UNPRIVILEGED } from '../support/system-postgres.mjs';

describeWith("the system's PostgreSQL and PgBouncer", hasSystemPostgres && findProgram('pgbouncer'))(
  'on an external server',
  () => {
    let primary, env, token;
    let undo = [];

    async function start(variables) {
      const server = await serve({ ...env, ...variables });
      undo.push(() => server.stop());
      return server;
    }

    beforeAll(async () => {
      primary = await startSystemPostgres();
      env = { DATABASE_URL: primary.url, PRESSGATE_DATA_DIR: scratchFolder(), PRESSGATE_RATE_LIMIT: 'off' };
      await pressgate(['import', path.join(SITES, 'harbor/site.sql')], env);
      token = (await pressgate(['user', 'token', 'admin'], env)).stdout.trim();
    });
    afterEach(async () => {
      for (const step of undo.reverse()) await step();
      undo = [];
    });
    afterAll(() => primary.remove());

    test('behind PgBouncer in transaction mode, reads, writes and notifications work', async () => {
      const port = await freePort();
      const config = path.join(scratchFolder(), 'pgbouncer.ini');
      const settings = [
        `listen_port = ${port}`,
        'listen_addr = 127.0.0.1',
        'unix_socket_dir =',
        'auth_type = any',
        'pool_mode = transaction',
        'default_pool_size = 3',
      ];
      fs.writeFileSync(
        config,
        [
          '[databases]',
          `postgres = host=127.0.0.1 port=${primary.port} user=pressgate`,
          '[pgbouncer]',
          ...settings,
        ].join('\n'),
      );
      const pooler = spawn(findProgram('pgbouncer'), [config], { ...UNPRIVILEGED, cwd: '/' });
      undo.push(() => (pooler.kill('SIGKILL'), once(pooler, 'exit')));
      let log = '';
      pooler.stderr.on('data', (chunk) => (log += chunk));
      await eventually(() => log.includes('process up'));

      const pooled = {
        DATABASE_URL: `postgres://pressgate@127.0.0.1:${port}/postgres`,
        DATABASE_DIRECT_URL: primary.url,
      };
      const [one, two] = await Promise.all([start(pooled), start(pooled)]);
      const heard = await subscribe(
        two.url,
        /* GraphQL */ `
          subscription PooledChanges {
            contentChanged {
              action
            }
          }
        `,
      );
      const titles = Array.from({ length: 20 }, (_, n) => `Pooled ${n}`);
      const readBack = await Promise.all(
        titles.map(async (title) => titleOf(two.url, await publish(one.url, title, token))),
      );

      expect(one.output.stderr + two.output.stderr).toBe('');
      expect(readBack).toEqual(titles);
      await eventually(() => heard.results.length === titles.length);
      expect(log).toContain('login attempt');
    });

    test('visitors read from a replica, except while it lags or is down, and a writer reads their own write', async () => {
      const replica = await startSystemPostgres({ replicaOf: primary });
      undo.push(() => replica.remove());
      const onReplica = postgres(replica.url, { max: 1, onnotice: () => undefined });
      undo.push(() => onReplica.end());
      const replicated = { DATABASE_REPLICA_URL: replica.url, PRESSGATE_CACHE: 'off' };
      const [one, two] = await Promise.all([start(replicated), start(replicated)]);
      const readsReplica = async () => {
        const [{ since }] = await onReplica`select clock_timestamp()::text as since`;
        await titleOf(one.url, 177);
        return (
          (
            await onReplica`select from pg_stat_activity where query like '%from posts%' and application_name = 'pressgate' and query_start > ${since}::text::timestamptz`
          ).length > 0
        );
      };
      await eventually(readsReplica);

      await onReplica`select pg_wal_replay_pause()`;
      const id = await publish(one.url, 'Ahead of the replica', token);
      expect(await onReplica`select from posts where id = ${id}`).toHaveLength(0);
      expect(await titleOf(two.url, id, token)).toBe('Ahead of the replica');
      expect(await titleOf(one.url, id)).toBe('Ahead of the replica');

      await onReplica`select pg_wal_replay_resume()`;
      await eventually(readsReplica);
      await replica.crash();
      await eventually(async () => (await titleOf(one.url, id)) === 'Ahead of the replica');
    });

    test('when the database crashes under load, requests fail cleanly, the server recovers, and no write is lost', async () => {
      const server = await start();
      const acknowledged = new Map();
      const failures = [];
      let running = true;
      const writers = Array.from({ length: 4 }, async (_, writer) => {
        for (let n = 0; running && n < 5000; n++) {
          const title = `Load ${writer} ${n}`;
          const { data, errors } = await send(server.url, PUBLISH, { title }, token);
          if (errors) failures.push(errors[0].extensions.code);
          else acknowledged.set(data.createPost.post.databaseId, title);
        }
      });
      undo.push(() => ((running = false), Promise.all(writers)));
      const health = async (route) => (await fetch(server.url + route)).status;

      await eventually(() => acknowledged.size >= 20);
      await primary.crash();
      await eventually(() => failures.length > 0);
      expect([await health('/health'), await health('/health/alive')]).toEqual([503, 200]);
      const beforeRecovery = acknowledged.size;
      await primary.start();
      await eventually(() => acknowledged.size >= beforeRecovery + 20);
      running = false;
      await Promise.all(writers);

      expect(await health('/health')).toBe(200);
      expect(new Set(failures)).toEqual(new Set(['UNAVAILABLE']));
      for (const [id, title] of acknowledged) expect(await titleOf(server.url, id)).toBe(title);
    });
  },
);
