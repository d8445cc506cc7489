// Where PostgreSQL, its drivers and the job queue do something other than what one would assume.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connect } from '../../src/db/connect.js';
import { migrate } from '../../src/db/migrate.js';
import { enqueue } from '../../src/store/jobs.js';
import { write } from '../../src/store/write.js';
import { plain, upload } from '../media/images.js';
import { eventually, pressgate, scratchFolder } from '../support/command.js';
import { createDatabase } from '../support/database.js';
import { describeWith, findProgram } from '../support/needs.js';
import { useSite } from '../support/site.js';
import { hasSystemPostgres, startSystemPostgres, UNPRIVILEGED } from '../support/system-postgres.mjs';

const site = useSite('harbor', { env: { PRESSGATE_POOL_SIZE: '2' }, config: { limits: { statementSeconds: 30 } } });
const mutate = async (field) => Object.values(await site.data(`mutation { ${field} }`, {}, 'admin'))[0];
const picture = () => plain(200, 160).png().toBuffer();

describe('notifications', () => {
  const title = async () => (await site.data('{ generalSettings { title } }')).generalSettings.title;
  const rename = (name) => site.sql`update options set value = ${name} where name = 'blogname'`;

  test('a write with more changes than one can hold is heard whole', async () => {
    const changes = Array.from({ length: 1000 }, (_, n) => ({ kind: 'plugin', id: `港-${n}`, action: 'updated' }));
    const heard = [];
    const other = await connect(site.env.DATABASE_URL);
    await other.listen('pressgate_changes', (text) => heard.push(...JSON.parse(text.slice(text.indexOf('[')))));
    await write(site.system(), async (tx) => changes.forEach((change) => tx.record(change)));
    await eventually(() => heard.length >= changes.length);
    await other.end();
    expect(heard).toEqual(changes);
  });

  test('a bare NOTIFY after an edit by hand has everything read anew', async () => {
    await title();
    await rename('Edited by hand');
    await site.sql`notify pressgate_changes`;
    await eventually(async () => (await title()) === 'Edited by hand');
  });

  test('a reload of the site that fails is tried again, and nothing is cached meanwhile', async () => {
    const { changes } = site.app.services;
    await rename('Renamed meanwhile');
    await site.sql`alter table options rename to hidden_options`;
    await changes.deliver([{ kind: 'option', id: 'blogname', action: 'updated' }]);
    const version = changes.version;
    await site.sql`alter table hidden_options rename to options`;
    expect(version).toBeUndefined();
    await eventually(() => changes.version !== undefined);
    expect(await title()).toBe('Renamed meanwhile');
  });
});

test('no write waits for a second connection, so a pool of two serves many at once', async () => {
  async function work(n) {
    const { databaseId: image } = await upload(site, await picture(), 'crowd.png');
    const { post } = await mutate(`createPost(input: { title: "Crowd", status: PUBLISH, commentStatus: "open",
      featuredImageId: ${image}, tags: { nodes: [{ name: "Crowd" }] } }) { post { databaseId } }`);
    await mutate(`updatePost(input: { id: ${post.databaseId}, content: "Edited" }) { post { content } }`);
    await mutate(`createComment(input: { commentOn: ${post.databaseId}, content: "Hello ${n}" }) { success }`);
    await mutate(`createUser(input: { username: "crowd${n}", email: "crowd${n}@example.com" }) { user { id } }`);
    await mutate(`editMediaItem(input: { id: ${image}, edits: [{ rotate: 90 }] }) { mediaItem { id } }`);
    const gone = await mutate(
      `deletePost(input: { id: ${post.databaseId}, forceDelete: true }) { deletedMedia { databaseId } }`,
    );
    expect(gone.deletedMedia).toEqual([{ databaseId: image }]);
    await mutate(`restoreContent(input: { ids: [${image}] }) { nodes { id } }`);
  }
  await Promise.all([1, 2, 3, 4].map(work));
});

describe('the job runner', () => {
  let server;
  beforeAll(async () => void (server = await site.serve()));
  afterAll(() => server.stop());
  async function runsAJob(key) {
    await enqueue(site.system(), { name: 'forget_expired_sessions' }, {}, { key });
    await eventually(async () => (await site.sql`select from graphile_worker.jobs where key = ${key}`).length === 0);
  }

  test('outlives a connection that is lost just as a job ends', async () => {
    await site.sql.begin((sql) =>
      sql.unsafe(`
        create sequence endings;
        create function drop_once() returns trigger language plpgsql as $$ begin
          if nextval('endings') = 1 then perform pg_terminate_backend(pg_backend_pid()), pg_sleep(1); end if;
          return old;
        end $$;
        create trigger drop_once before delete on graphile_worker._private_jobs
          for each row when (old.key = 'cut off') execute function drop_once()`),
    );
    await runsAJob('cut off');
    expect(await site.sql`select last_value from endings`).toMatchObject([{ lastValue: 2 }]);
    await runsAJob('afterwards');
    expect(await server.stop()).toBe(0);
  });
});

test('IDs past 32 bits can be written, found, deleted and restored', async () => {
  await site.sql`
    select setval(quote_ident(sequencename), 5000000000) from pg_sequences where schemaname = current_schema()`;
  const { post } = await mutate(`createPost(input: { title: "Far out", status: PUBLISH, commentStatus: "open",
    tags: { nodes: [{ name: "Far" }] } }) { post { id } }`);
  expect(atob(post.id)).toMatch(/:50000000\d\d$/);
  const { posts } = await site.data('{ posts(where: { search: "far out", tag: "far" }) { nodes { id } } }');
  expect(posts.nodes).toEqual([post]);
  await mutate(`deletePost(input: { id: "${post.id}" }) { deletedId }`);
  expect((await mutate(`restoreContent(input: { ids: ["${post.id}"] }) { nodes { id } }`)).nodes).toEqual([post]);
  await mutate(`deletePost(input: { id: "${post.id}", forceDelete: true }) { deletedId }`);
});

test('a server waits for another’s migration for longer than its limit on statements', async () => {
  const database = await createDatabase();
  const [other, pool] = [await connect(database.url), await connect(database.url, { statementSeconds: 1 })];
  let migrating;
  await other.begin(async (sql) => {
    await sql`select pg_advisory_xact_lock(hashtext('pressgate:migrate'))`;
    migrating = migrate(pool).catch((error) => error);
    await eventually(async () => (await sql`select from pg_locks where locktype = 'advisory' and not granted`).length);
    await sleep(1500);
  });
  const applied = await migrating;
  await Promise.all([other.end(), pool.end()]);
  await database.drop();
  expect(applied).toContain('001-content.sql');
});

describeWith('the system’s PostgreSQL and openssl', hasSystemPostgres && findProgram('openssl'))('sslmode', () => {
  let server, sql;
  beforeAll(async () => {
    server = await startSystemPostgres();
    sql = await connect(server.url);
  });
  afterAll(async () => {
    await sql.end();
    await server.remove();
  });
  /** Starts on a database that lacks the job queue's schema, so that both drivers connect. */
  async function startWith(mode) {
    await sql`create database ${sql(mode)}`;
    const DATABASE_URL = server.url.replace(/postgres$/, `${mode}?sslmode=${mode}`);
    return pressgate(['user', 'list'], { DATABASE_URL, PRESSGATE_DATA_DIR: scratchFolder() });
  }

  test('prefer does without TLS where the server has none', async () => {
    expect(await startWith('prefer')).toMatchObject({ code: 0, stderr: '' });
  });

  test('require takes a certificate that nobody vouches for, and verify-full does not', async () => {
    const [{ folder }] = await sql`select current_setting('data_directory') as folder`;
    const request = 'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout server.key -out server.crt';
    execFileSync('openssl', request.split(' '), { cwd: folder, stdio: 'ignore', ...UNPRIVILEGED });
    fs.chmodSync(path.join(folder, 'server.key'), 0o600);
    await sql`alter system set ssl = on`;
    await sql`select pg_reload_conf()`;
    await eventually(async () => (await sql`show ssl`)[0].ssl === 'on');
    expect(await startWith('require')).toMatchObject({ code: 0, stderr: '' });
    expect(await startWith('verify-full')).toMatchObject({ code: 1, stderr: expect.stringContaining('certificate') });
  });
});

test('the guard refuses a REST request in WordPress’s error shape', async () => {
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: ' '.repeat(3 * 2 ** 20) };
  const response = await site.fetch('/wp-json/wp/v2/posts', init);
  expect(await response.json()).toMatchObject({ code: expect.any(String), data: { status: 413 } });
});
