import fs from 'node:fs';
import path from 'node:path';
import { eventually, pressgate, ROOT, scratchFolder } from '../support/command.js';
import { useSite } from '../support/site.js';
import { pluginFolder } from './install.js';

const site = useSite('harbor');
const home = scratchFolder();
const env = { PRESSGATE_CONFIG: path.join(home, 'pressgate.config.json') };
const cli = (...args) => pressgate(['plugin', ...args], { ...site.env, ...env });

const COUNTER = `upgrade: async ({ store }, from) => store.set('from', [...((await store.get('from')) ?? []), from])`;
const counter = (version) => pluginFolder('counter', COUNTER, { version, folder: path.join(home, 'counter') });

let server;
async function ask(query, login) {
  const authorization = login ? { authorization: `Bearer ${await site.token(login)}` } : {};
  const headers = { 'content-type': 'application/json', ...authorization };
  return (await fetch(`${server.url}/graphql`, { method: 'POST', headers, body: JSON.stringify({ query }) })).json();
}

beforeAll(async () => {
  const folder = pluginFolder('loud', `setup: (api) => api.addFilter('the_title', (title) => title + '!')`, {
    folder: path.join(home, 'node_modules/@acme/loud'),
  });
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ exports: { import: './index.mjs' } }));
  counter('1.0.0');
  const plugins = ['@acme/loud', './counter', 'not-installed', path.join(ROOT, 'examples/plugin')];
  fs.writeFileSync(env.PRESSGATE_CONFIG, JSON.stringify({ plugins }));
  server = await site.serve(env);
});

test("the guide's example, activated by a command, works in a server that is already running", async () => {
  const query = '{ post(id: 70, idType: DATABASE_ID) { isPinned } }';
  expect((await ask(query)).errors[0].message).toContain('Cannot query field "isPinned"');
  expect(await cli('activate', 'pinned')).toMatchObject({ code: 0, stdout: 'pinned is active.\n' });
  expect(await eventually(async () => (await ask(query)).data?.post)).toEqual({ isPinned: false });

  const pin = (headers) => fetch(`${server.url}/wp-json/pinned/v1/pins/70`, { method: 'PUT', headers });
  expect((await pin({})).status).toBe(403);
  expect(await (await pin({ authorization: `Bearer ${await site.token('editor1')}` })).json()).toEqual({
    id: 70,
    pinned: true,
  });
  expect((await ask(query)).data.post.isPinned).toBe(true);
  const { errors } = await ask('mutation { deletePost(input: { id: 70 }) { deletedId } }', 'admin');
  expect(errors[0].message).toContain('It is pinned.');

  await cli('deactivate', 'pinned');
  expect((await eventually(async () => (await ask(query)).errors))[0].message).toContain('Cannot query field');
});

test('the guide shows the example as it is', () => {
  const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');
  expect(read('docs/plugins.md')).toContain(read('examples/plugin/index.mjs'));
});

test("a plugin from an npm package replaces another process's cached answers", async () => {
  const title = async () => (await ask('{ post(id: 70, idType: DATABASE_ID) { title } }')).data.post.title;
  const before = await title();
  expect(await title()).toBe(before);
  await cli('activate', 'loud');
  await eventually(async () => (await title()) === `${before}!`);
});

test('a new version is upgraded once, though several processes start together', async () => {
  await ask('mutation { activatePlugin(input: { slug: "counter" }) { plugin { slug } } }', 'admin');
  counter('1.1.0');
  const lists = await Promise.all([cli('list'), cli('list'), cli('list', '--json')]);
  expect((await site.sql`select value from plugin_data where slug = 'counter'`)[0].value).toEqual(['1.0.0']);
  expect(lists[0].stdout).toMatch(/counter +active +1\.1\.0/);
  expect(JSON.parse(lists[2].stdout)).toContainEqual(
    expect.objectContaining({ slug: 'not-installed', status: 'failed' }),
  );
});

test('a refused command says why, and fails', async () => {
  expect(await cli('delete', 'counter')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Deactivate it first'),
  });
});
