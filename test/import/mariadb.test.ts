import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import fc from 'fast-check';
import mysql from 'mysql2/promise';
import { openSource } from '../../src/import/open-source.js';
import { eventually, scratchFolder } from '../support/command.js';
import { dumps } from './grammars.js';
import { contentOf, HARBOR, importPaths, importText, useEmptySite, wipe } from './samples.js';

const SERVER = [...process.env.PATH.split(':'), '/usr/sbin']
  .map((folder) => `${folder}/mariadbd`)
  .find((file) => fs.existsSync(file));
if (!SERVER)
  console.warn('Skipping the tests of a live database: MariaDB is not installed (apt-get install mariadb-server).');

(SERVER ? describe : describe.skip)('a real MariaDB (needs mariadb-server)', () => {
  const site = useEmptySite();
  let server, admin, socket, address, expected;
  const run = (tool, args, input) =>
    execFileSync(tool, ['--no-defaults', `--socket=${socket}`, '-uroot', ...args], { input, maxBuffer: 2 ** 28 });

  beforeAll(async () => {
    const folder = scratchFolder();
    const probe = net.createServer().listen(0, '127.0.0.1');
    await once(probe, 'listening');
    const { port } = probe.address();
    await once(probe.close(), 'close');
    socket = `${folder}/socket`;
    const settings = [
      '--no-defaults',
      `--datadir=${folder}/data`,
      `--user=${os.userInfo().username}`,
      '--innodb-log-file-size=8M',
    ];
    execFileSync('mariadb-install-db', [...settings, '--auth-root-authentication-method=normal', '--skip-test-db'], {
      stdio: 'pipe',
    });
    server = spawn(SERVER, [...settings, `--socket=${socket}`, `--port=${port}`, '--bind-address=127.0.0.1'], {
      stdio: 'ignore',
    });
    admin = await eventually(() =>
      mysql.createConnection({ socketPath: socket, user: 'root', multipleStatements: true }).catch(() => undefined),
    );
    await admin.query('CREATE DATABASE harbor; USE harbor');
    run('mariadb', ['harbor'], fs.readFileSync(`${HARBOR}/site.sql`));
    await admin.query(`
      CREATE USER reader@'127.0.0.1' IDENTIFIED BY 'p@ss/word'; GRANT SELECT ON harbor.* TO reader@'127.0.0.1';
      CREATE TABLE wp_slides (id int, image blob, flags bit(3), spot point, price double);
      INSERT INTO wp_slides VALUES (1, 0x00ff275c0d0a, b'101', POINT(1, 2), -1e30);
      CREATE VIEW recent_posts AS SELECT * FROM wp_posts;
      CREATE TRIGGER logged AFTER UPDATE ON wp_slides FOR EACH ROW BEGIN INSERT INTO wp_options VALUES (0, 'a;', 'b', 'no'); END;
      CREATE PROCEDURE tidy() BEGIN DELETE FROM wp_posts WHERE ID = 1; END`);
    address = `mysql://reader:p%40ss%2Fword@127.0.0.1:${port}/harbor`;
    await importPaths(site, [`${HARBOR}/site.sql`]);
    expected = await contentOf(site);
  }, 180_000);

  afterAll(async () => {
    admin?.destroy();
    if (server?.kill('SIGKILL')) await once(server, 'exit');
  });

  test('gives the same site as its dump, to a user who may only read', async () => {
    const report = await importPaths(site, [address]);
    expect(await contentOf(site)).toEqual(expected);
    expect(JSON.stringify(report)).not.toContain('word@');
  });

  test.each([
    // As WP-CLI calls it.
    '--no-tablespaces --add-drop-table',
    '--routines --triggers --events --hex-blob --databases',
    '--complete-insert --skip-extended-insert --skip-quote-names --insert-ignore',
    '--replace --compact --no-create-info --skip-triggers',
    '--compatible=ansi --single-transaction --no-autocommit --default-character-set=binary',
  ])('dumped with %s gives the same site', async (flags) => {
    await importText(site, run('mariadb-dump', ['--default-character-set=utf8mb4', ...flags.split(' '), 'harbor']));
    expect(await contentOf(site)).toEqual(expected);
  });

  test('with UTF-8 in latin1 tables gives the right text, live and dumped either way', async () => {
    await admin.query(`
      CREATE DATABASE old CHARACTER SET latin1; GRANT SELECT ON old.* TO reader@'127.0.0.1';
      CREATE TABLE old.wp_posts (ID int, post_title text);
      INSERT INTO old.wp_posts VALUES (1, 0x${Buffer.from('“港” é').toString('hex')}), (2, 'café')`);
    const imports = ['latin1', 'utf8mb4'].map(
      (charset) => () => importText(site, run('mariadb-dump', [`--default-character-set=${charset}`, 'old'])),
    );
    for (const bring of [() => importPaths(site, [address.replace(/harbor$/, 'old')]), ...imports]) {
      await wipe(site);
      await bring();
      expect((await contentOf(site)).posts.map(({ title }) => title)).toEqual(['“港” é', 'café']);
    }
  });

  test.each(['sjis', 'gbk', 'big5'])('dumped in %s gives the right text', async (charset) => {
    await admin.query(`
      CREATE OR REPLACE DATABASE wide CHARACTER SET utf8mb4; CREATE TABLE wide.wp_posts (ID int, post_title text);
      INSERT INTO wide.wp_posts VALUES (1, '表''功\\n誠'), (2, '十')`);
    await importText(site, run('mariadb-dump', [`--default-character-set=${charset}`, 'wide']));
    expect((await contentOf(site)).posts.map(({ title }) => title)).toEqual(["表'功\n誠", '十']);
  });

  test('reads a generated dump as we do', async () => {
    for (const { text, rows } of fc.sample(dumps, { seed: 8, numRuns: 100 })) {
      await admin.query("CREATE OR REPLACE DATABASE made; USE made; SET sql_mode = ''");
      run('mariadb', ['--default-character-set=utf8mb4', '--binary-mode', 'made'], text);
      const [stored] = await admin.query({ sql: 'SELECT a, b FROM t ORDER BY n', rowsAsArray: true });
      expect(stored.map((row) => row.map((cell) => cell?.toString() ?? null))).toEqual(rows);
    }
  });

  test('names the cause when it refuses us, but not the password', async () => {
    const error = await importPaths(site, [address.replace('p%40ss', 'wrong')]).catch((caught) => caught);
    expect(error.message).toMatch(/Cannot read mysql:\/\/127.0.0.1:\d+\/harbor: Access denied.*Check the user/);
    expect(error.message).not.toContain('wrong');
  });

  test('is read as it was when the import began, and a mirror then catches up', async () => {
    let edited = false;
    function onProgress(step) {
      if (step.startsWith('Reading wp_commentmeta') && !edited)
        run('mariadb', ['harbor', '-e', "UPDATE wp_users SET display_name = 'Later'"]);
      edited ||= step.startsWith('Reading wp_commentmeta');
    }
    await importPaths(site, [address], { onProgress });
    expect([edited, (await contentOf(site)).users]).toEqual([true, expected.users]);
    expect((await importPaths(site, [address], { mirror: true })).changes).toEqual({
      user: { added: 0, updated: 10, removed: 0, leftOver: 0 },
    });
  });
});

test('a server that wants the password encrypted, as MySQL 8 does, is refused with the way out', async () => {
  const packet = (number, text) => Buffer.from(`${String.fromCharCode(text.length)}\0\0${number}${text}`, 'latin1');
  const greeting = `\n8.4.0\0\x01\0\0\0saltsalt\0\xff\xf7\xff\x02\0\x0f\0\x15${'\0'.repeat(10)}saltsaltsalt\0caching_sha2_password\0`;
  const askForPassword = '\x01\x04';
  const server = net.createServer((socket) => {
    socket.on('error', () => undefined).write(packet('\0', greeting));
    socket.once('data', () => socket.write(packet('\x02', askForPassword)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const source = await openSource([`mysql://reader:secret@127.0.0.1:${server.address().port}/wp`]);
  await expect(source.stage({}).finally(() => server.close())).rejects.toThrow('End the address with ?ssl={}');
});
