import fs from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { extract } from 'tar';
import { connect } from '../../src/db/connect.js';
import { ensureJobSchema } from '../../src/db/migrate-jobs.js';
import { copyTarget } from '../../src/export/backup/manifest.js';
import { send } from '../support/client.js';
import { eventually, pressgate, ROOT, scratchFolder, serve } from '../support/command.js';
import { createDatabase } from '../support/database.js';
import { RELEASES } from './releases.js';

/** Lays the database and the files out as the release left them: with its migrations, and none of the later ones. */
async function layOutAsReleased(unpacked, { url, dataDir }) {
  const { migrations, tables, sequences, jobs } = JSON.parse(fs.readFileSync(`${unpacked}/manifest.json`, 'utf8'));
  const sql = await connect(url);
  await sql`create table migrations (name text primary key, applied_at timestamptz not null default now())`;
  for (const name of migrations) {
    await sql.begin((tx) => tx.unsafe(fs.readFileSync(path.join(ROOT, 'src/db/migrations', name), 'utf8')));
    await sql`insert into migrations (name) values (${name})`;
  }
  await ensureJobSchema(sql, url);
  for (const { name } of tables.toReversed()) await sql`delete from ${sql(name)}`;
  for (const [place, table] of tables.entries()) {
    const parts = Array.from({ length: table.parts }, (_, n) => fs.readFileSync(`${unpacked}/database/${place}/${n}`));
    await pipeline(parts, await sql.unsafe(`copy ${copyTarget(table)} from stdin`).writable());
  }
  for (const { name, value } of sequences) await sql`select setval(${name}::text, ${value}::bigint)`;
  for (const { task, payload, runAt, key } of jobs) {
    await sql`
      select from graphile_worker.add_job(${task}::text, ${payload}::text::json,
        run_at => ${runAt}::text::timestamptz, job_key => ${key}::text)`;
  }
  await sql.end();
  fs.cpSync(`${unpacked}/uploads`, `${dataDir}/uploads`, { recursive: true });
}

const CASES = RELEASES.flatMap((release) => ['upgraded in place', 'restored'].map((how) => ({ ...release, how })));

describe.each(CASES)('a site of $version, $how', ({ file, how }) => {
  const site = JSON.parse(fs.readFileSync(file('site.json'), 'utf8'));
  let database, server, unpacked;

  beforeAll(async () => {
    database = await createDatabase();
    unpacked = scratchFolder();
    await extract({ file: file('site.tar.gz'), cwd: unpacked });
    const config = path.join(database.dataDir, 'pressgate.config.json');
    const plugins = [path.join(ROOT, 'test/release/notebook-plugin.mjs')];
    // The site ages, and the trash must not be emptied under the test.
    fs.writeFileSync(config, JSON.stringify({ plugins, trashDays: 0 }));
    const env = { DATABASE_URL: database.url, PRESSGATE_DATA_DIR: database.dataDir, PRESSGATE_CONFIG: config };
    if (how === 'restored') expect(await pressgate(['restore', file('site.tar.gz')], env)).toMatchObject({ code: 0 });
    else await layOutAsReleased(unpacked, database);
    server = await serve(env);
  });
  afterAll(async () => {
    await server?.stop();
    await database.drop();
  });

  async function ask(query, token = site.token) {
    const { data, errors } = await send(server.url, query, {}, token);
    expect(errors).toBeUndefined();
    return data;
  }
  const filesOf = (name) => fs.readdirSync(`${unpacked}/uploads`, { recursive: true }).filter((f) => f.includes(name));
  const download = (key) => fetch(`${server.url}/wp-content/uploads/${key}`);
  async function expectServed(name) {
    expect(filesOf(name)).toHaveLength(3);
    for (const key of filesOf(name)) {
      expect(Buffer.from(await (await download(key)).arrayBuffer())).toEqual(
        fs.readFileSync(`${unpacked}/uploads/${key}`),
      );
    }
  }

  test('its token and its password still sign in', async () => {
    expect(await ask('{ viewer { username } }')).toEqual({ viewer: { username: 'ann' } });
    const signIn = `mutation { login(input: { username: "ann", password: "${site.password}" }) { authToken } }`;
    expect(await ask('{ viewer { username } }', (await ask(signIn, null)).login.authToken)).toEqual({
      viewer: { username: 'ann' },
    });
  });

  test('a visitor finds its post by a search, with its author, tag, comment and image', async () => {
    const { posts } = await ask(
      `{ posts(where: { search: "cafe spring" }) { nodes { title author { node { name } } tags { nodes { name count } }
         comments { nodes { content } } featuredImage { node { altText } } } } }`,
      null,
    );
    expect(posts.nodes).toEqual([
      {
        title: 'Café by the 港',
        author: { node: { name: 'ann' } },
        tags: { nodes: [{ name: 'Tides', count: 1 }] },
        comments: { nodes: [{ content: expect.stringContaining('Mind the mud') }] },
        featuredImage: { node: { altText: 'A teal field' } },
      },
    ]);
  });

  test('its product is found by its price', async () => {
    const { products } = await ask('{ products(where: { minPrice: 12, maxPrice: 13 }) { nodes { databaseId } } }');
    expect(products.nodes).toEqual([{ databaseId: site.product }]);
  });

  test('its image is served in every size, and is still known to be in use', async () => {
    await expectServed('kept');
    const deletion = `mutation { deleteMediaItem(input: { id: ${site.image} }) { deletedId } }`;
    expect((await send(server.url, deletion, {}, site.token)).errors[0].extensions.code).toBe('MEDIA_IN_USE');
  });

  test('its trashed post and its deleted image come back', async () => {
    expect((await download(filesOf('deleted')[0])).status).toBe(404);
    const { restoreContent } = await ask(`mutation {
      restoreContent(input: { ids: [${site.trashedPost}, ${site.deletedImage}], toPreviousStatus: true }) {
        nodes { databaseId status } } }`);
    expect(restoreContent.nodes).toContainEqual({ databaseId: site.trashedPost, status: 'publish' });
    await expectServed('deleted');
  });

  test('its plugin is active and has its data', async () => {
    expect(await ask('{ note(key: "stored") }')).toEqual({ note: { tides: [1.5, 'low'] } });
  });

  test('its queued jobs run', async () => {
    expect(await eventually(async () => (await ask('{ note(key: "queued") }')).note)).toBe('ran');
    const folder = path.join(database.dataDir, 'mail');
    const mails = () => fs.readdirSync(folder).map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
    await eventually(() => fs.existsSync(folder) && mails().some((mail) => mail.includes('Subject: Still queued')));
  });

  test('a new post takes a new ID', async () => {
    const { createPost } = await ask('mutation { createPost(input: { title: "New" }) { post { databaseId } } }');
    expect(createPost.post.databaseId).toBeGreaterThan(site.trashedPost);
  });
});
