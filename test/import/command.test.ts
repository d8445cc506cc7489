import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { sweepImportsJob } from '../../src/import/take-back.js';
import { BIN, eventually, pressgate } from '../support/command.js';
import {
  attachment,
  dumpOf,
  fileOf,
  filesOf,
  folderOf,
  HARBOR,
  importText,
  item,
  post,
  titlesOf,
  useEmptySite,
  wxrOf,
} from './samples.js';

const site = useEmptySite();
const children = [];
afterEach(() => children.splice(0).forEach((child) => child.kill('SIGKILL')));

function start(...args) {
  const child = spawn(process.execPath, [BIN, 'import', ...args], { env: { PATH: process.env.PATH, ...site.env } });
  const running = { child, output: '', exited: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (running.output += chunk));
  children.push(child);
  return running;
}

test('the report has the counts, the missing files, and config lines that work as they are', async () => {
  const { code, stdout, stderr } = await site.cli('import', `${HARBOR}/site.sql`);
  expect(code).toBe(0);
  expect(stderr).toMatch(/Reading .*site.sql/);
  expect(stdout).toMatch(/posts +330 +200 post, 36 product/);
  expect(stdout).toMatch(/\d+ files of attachments are missing/);
  const config = fileOf(`{${/^ {2}"postTypes"[^]*^ {2}}$/m.exec(stdout)[0]}}`);
  const schema = await pressgate(['schema'], { ...site.env, PRESSGATE_CONFIG: config });
  expect(schema.stdout).toMatch(/type Book [^]*type Genre /);
});

test('a count of one is not put before a plural', async () => {
  const file = fileOf(wxrOf(item(1, { 'dc:creator': 'ann' })));
  const { stdout } = await site.cli('import', file);
  expect(stdout).toContain('  authors that the file uses but does not declare (only one: ann)');
  expect(JSON.parse((await site.cli('import', file, '--json')).stdout).repaired).toContainEqual(
    expect.objectContaining({ count: 1, what: 'authors that the file uses but does not declare' }),
  );
  expect((await site.cli('export')).stderr).toContain('Exported 1 item.');
});

test.each([
  [['nowhere.sql'], 'There is no file or folder nowhere.sql'],
  [[`${HARBOR}/site.sql`, '--uploads', 'nowhere'], 'there is no folder nowhere'],
  [[`${HARBOR}/site.sql`, `${HARBOR}/site.xml`], 'Import one of them'],
  [[`${HARBOR}/site.sql`, '--every', 'often'], 'such as 60s'],
  [['mysql://nobody'], 'must look like mysql://'],
])('wrong arguments get a message and no stack trace (%#)', async (args, message) => {
  const { code, stderr } = await site.cli('import', ...args);
  expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
  expect(stderr).not.toMatch(/\n +at /);
});

test('--every follows the source, outlasts a half-written file, and stops at a large removal', async () => {
  const file = fileOf(dumpOf());
  const replace = (content) => fs.renameSync(fileOf(content), file);
  const running = start(file, '--mirror', '--every', '1s');
  await eventually(() => running.output.includes('Imported'));
  replace(dumpOf().slice(0, -20));
  await eventually(() => running.output.includes('Trying again'));
  replace(dumpOf({ posts: [post(1), post(2)] }));
  await eventually(() => running.output.includes('posts: 1 added'));
  replace(dumpOf({ posts: [post(3)] }));
  expect((await running.exited)[0]).toBe(1);
  expect(Object.keys(await titlesOf(site))).toEqual(['1', '2']);
});

describe('an import that is stopped after copying its files', () => {
  const FILES = { '2024/05/new.jpg': 'a', '2024/05/missing.jpg': 'b' };
  const dump = dumpOf({ posts: [attachment(1)], meta: [[1, '_wp_attached_file', '2024/05/missing.jpg']] });
  const statuses = () =>
    Promise.all(
      Object.keys(FILES).map(
        async (key) => (await site.fetch(`/wp-content/uploads/${key}`, { method: 'HEAD' })).status,
      ),
    );

  async function stopWith(signal) {
    const other = await site.sql.reserve();
    await other`begin`;
    await other`lock table posts in row exclusive mode`;
    try {
      const running = start(fileOf(dump), '--uploads', folderOf(FILES));
      await eventually(
        async () =>
          (await site.sql`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`)
            .length,
      );
      await sweepImportsJob.run(site.system());
      expect([await filesOf(site), await statuses()]).toEqual([FILES, [404, 404]]);
      running.child.kill(signal);
      const exit = await running.exited;
      // Its statement ends too, though what it waits for is still held.
      await site.sql`select pg_advisory_xact_lock(hashtext('pressgate:import'))`;
      return exit;
    } finally {
      await other`rollback`;
      other.release();
    }
  }

  test('by Ctrl-C leaves nothing', async () => {
    expect(await stopWith('SIGINT')).toEqual([130, null]);
    expect([await titlesOf(site), await filesOf(site)]).toEqual([{}, {}]);
  });

  test('by kill -9 leaves no row and serves no file, and the next import takes its files back', async () => {
    await stopWith('SIGKILL');
    expect([await titlesOf(site), await statuses()]).toEqual([{}, [404, 404]]);
    await importText(site, dump, { uploads: folderOf({ '2024/05/missing.jpg': 'c' }) });
    expect([await filesOf(site), await statuses()]).toEqual([{ '2024/05/missing.jpg': 'c' }, [404, 200]]);
  });

  test('by kill -9 is cleaned up by a server, down to a half-written file and one that an attachment lacked', async () => {
    await importText(site, dump);
    await stopWith('SIGKILL');
    const folder = `${site.dataDir}/uploads/2024/05`;
    fs.renameSync(`${folder}/new.jpg`, `${folder}/.${randomUUID()}.part`);
    expect(await statuses()).toEqual([404, 404]);
    const server = await site.serve();
    await eventually(() => fs.readdirSync(folder).length === 0);
    await server.stop();
  });

  test('by kill -9 does not cost a later attachment the file that it stored under the same name', async () => {
    await stopWith('SIGKILL');
    await site.sql`insert into attachment_files values (7, '2024/05/new.jpg', '2024/05/new')`;
    expect(await statuses()).toEqual([200, 404]);
    await sweepImportsJob.run(site.system());
    expect(await filesOf(site)).toEqual({ '2024/05/new.jpg': 'a' });
  });
});
