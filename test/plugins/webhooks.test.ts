import { createHmac, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { merge } from '../../src/bundled-plugins/webhooks/events.js';
import { readSettings } from '../../src/bundled-plugins/webhooks/settings.js';
import { createPost, updatePost } from '../../src/content/write/save-post.js';
import { createTerm } from '../../src/content/write/save-term.js';
import { deleteContent } from '../../src/deletion/delete-content.js';
import { activatePlugin } from '../../src/plugins/lifecycle.js';
import { write } from '../../src/store/write.js';
import { quarters, upload } from '../media/images.js';
import { ROOT } from '../support/command.js';
import { useSite } from '../support/site.js';

const key = randomBytes(32);
const calls = [];
let answer;
const receiver = http.createServer(async (request, response) => {
  calls.push({ path: request.url, headers: request.headers, body: await text(request) });
  answer(response);
});
await once(receiver.listen(0, '127.0.0.1'), 'listening');
afterAll(() => receiver.close().closeAllConnections());

const endpoint = (name) => ({
  url: `http://127.0.0.1:${receiver.address().port}/${name}`,
  secretVariable: 'HOOK_SECRET',
});
const endpoints = { site: endpoint('private-path'), terms: { ...endpoint('terms'), kinds: ['term'] } };
const site = useSite('harbor', { config: { pluginSettings: { webhooks: { endpoints, timeoutSeconds: 3 } } } });

/** Runs the jobs as if their time had come, and returns the calls that they made. */
async function flush() {
  await site.sql`update graphile_worker._private_jobs set run_at = now() where payload->>'slug' = 'webhooks'`;
  await site.runDueJobs();
  return calls.splice(0);
}
const changesOf = (call) => JSON.parse(call.body).data.changes;
const addPage = (input, scope = site.system()) =>
  createPost(scope, 'page', { title: 'News', status: 'publish', ...input });

beforeEach(() => {
  answer = (response) => response.end();
});

test('activation names the variable that lacks a secret', async () => {
  await expect(activatePlugin(site.system(), 'webhooks')).rejects.toThrow('Set HOOK_SECRET to "whsec_"');
  process.env.HOOK_SECRET = `whsec_${key.toString('base64')}`;
  await activatePlugin(site.system(), 'webhooks');
});

test('a burst of writes is one signed call, to the endpoints that want it', async () => {
  const pages = await Promise.all(['one', 'two', 'three'].map((slug) => addPage({ slug })));
  await updatePost(site.system(), pages[0].id, { title: 'Edited' });
  const [call, ...others] = await flush();
  expect(others).toEqual([]);
  expect(changesOf(call)).toHaveLength(3);
  for (const { id, slug } of pages) {
    const url = `https://harbor.example/${slug}/`;
    expect(changesOf(call)).toContainEqual({ kind: 'post', id, action: 'created', type: 'page', url });
  }
  const signed = `${call.headers['webhook-id']}.${call.headers['webhook-timestamp']}.${call.body}`;
  expect(call.headers['webhook-signature']).toBe(`v1,${createHmac('sha256', key).update(signed).digest('base64')}`);

  await createTerm(site.system(), 'post_tag', { name: 'Fresh' });
  expect((await flush()).map((each) => each.path).sort()).toEqual(['/private-path', '/terms']);
});

test('drafts and writes that roll back call nobody', async () => {
  const { id } = await createPost(site.system(), 'post', { title: 'Draft', status: 'draft' });
  await updatePost(site.system(), id, { content: 'More' });
  await deleteContent(site.system(), [id], { force: true });
  await write(site.system(), (tx) => addPage({}, tx), { dryRun: true });
  expect((await flush()).map(changesOf)).toEqual([]);
});

test('a post is created when it is published, and deleted when it is withdrawn', async () => {
  const { id } = await addPage({ status: 'draft' });
  await updatePost(site.system(), id, { status: 'publish' });
  expect(changesOf((await flush())[0])).toMatchObject([{ id, action: 'created' }]);
  await updatePost(site.system(), id, { status: 'private' });
  expect(changesOf((await flush())[0])).toEqual([{ kind: 'post', id, action: 'deleted', type: 'page' }]);
});

test('a comment calls only once it is shown, and again when it is withdrawn', async () => {
  const post = await addPage({ commentStatus: 'open' });
  await flush();
  const input = `commentOn: ${post.id}, content: "Hello", author: "Guest", authorEmail: "guest@harbor.example"`;
  await site.data(`mutation { createComment(input: { ${input} }) { success } }`);
  expect((await flush()).map(changesOf)).toEqual([]);
  const [{ id }] = await site.sql`select id from comments where post_id = ${post.id}`;
  const moderate = (status) =>
    site.data(`mutation { updateComment(input: { id: ${id}, status: ${status} }) { success } }`, {}, 'admin');
  await moderate('APPROVE');
  expect(changesOf((await flush())[0])).toContainEqual({ kind: 'comment', id, action: 'updated' });
  await moderate('SPAM');
  expect(changesOf((await flush())[0])).toMatchObject([{ kind: 'post', id: post.id, action: 'updated' }]);
});

test('an image and a menu item are announced when they are deleted', async () => {
  const { databaseId: id } = await upload(site, await quarters(40, 40).jpeg().toBuffer(), 'gone.jpg');
  await flush();
  const [item] = await site.sql`select id from posts where type = 'nav_menu_item' and status = 'publish' limit 1`;
  await deleteContent(site.system(), [id, item.id], { force: true });
  const changes = (await flush()).flatMap(changesOf);
  expect(changes).toContainEqual({ kind: 'post', id, action: 'deleted', type: 'attachment' });
  expect(changes).toContainEqual({ kind: 'post', id: item.id, action: 'deleted', type: 'nav_menu_item' });
});

test('an error, a redirect and a timeout are each tried again with the same ID and body', async () => {
  await addPage();
  const attempts = [];
  for (answer of [
    (response) => response.writeHead(500).end(),
    (response) => response.writeHead(307, { location: '/elsewhere' }).end(),
    () => undefined,
    (response) => response.writeHead(204).end(),
  ]) {
    attempts.push(...(await flush()));
  }
  expect(attempts).toHaveLength(4);
  expect(new Set(attempts.map((call) => call.path + call.headers['webhook-id'] + call.body)).size).toBe(1);
  expect(await flush()).toEqual([]);
  expect(JSON.stringify(site.logs)).toContain('did not answer within 3 seconds');
  expect(JSON.stringify(site.logs)).not.toContain('private-path');
});

test('an import by a command that lacks the secret is announced', async () => {
  const dump = path.join(site.dataDir, 'changed.sql');
  const original = fs.readFileSync(path.join(ROOT, 'test/conformance/sites/harbor/site.sql'), 'utf8');
  fs.writeFileSync(dump, original.replace(/'blogdescription', ?'/, '$&New: '));
  const { code, stderr } = await site.cli('import', dump);
  expect({ code, stderr }).toMatchObject({ code: 0 });
  expect((await flush()).map(changesOf)).toEqual([[{ kind: 'site' }], [{ kind: 'site' }]]);
});

test('too many changes are sent as one of the whole site', () => {
  expect(merge(Array.from({ length: 501 }, (_, id) => ({ kind: 'post', id })))).toEqual([{ kind: 'site' }]);
});

test.each([
  [{ url: 'ftp://127.0.0.1/' }, 'url'],
  [{ url: 'http://user:word@127.0.0.1/' }, 'must not hold a user name'],
  [{ secretVariable: 'whsec_abc' }, 'must be the name of an environment variable'],
  [{ kinds: ['posts'] }, 'kinds'],
])('the settings refuse an endpoint with %j', (wrong, why) => {
  expect(() => readSettings({ endpoints: { site: { ...endpoints.site, ...wrong } } })).toThrow(why);
});
