import fs from 'node:fs';
import { z } from 'zod';
import { useSite } from '../support/site.js';
import { call, outcome } from './call.js';

const site = useSite('harbor', { env: { PRESSGATE_CACHE: 'off' } });
const removals = [];
const listen = (name, listener) => removals.push(site.system().hooks.addFilter(name, listener));
afterEach(() => removals.splice(0).forEach((remove) => remove()));

function watch(names) {
  const fired = new Set();
  for (const name of names) listen(name, (value) => (fired.add(name), value));
  return fired;
}

test('a request passes the hooks in the order that the docs give', async () => {
  const [sentence] = /in order: .*?\./.exec(fs.readFileSync('docs/rest.md', 'utf8'));
  const documented = sentence.match(/rest_\w+/g);
  const fired = watch(documented);
  await call(site, 'GET /wp/v2/posts/96?_envelope');
  expect([...fired]).toEqual(documented);
});

test('every hook of the REST catalogue fires', async () => {
  const catalogue = fs.readFileSync('src/hooks/catalogue/rest.ts', 'utf8');
  const declared = [...catalogue.matchAll(/^ {2}(\w+): \[/gm)].map(([, name]) => name);
  const fired = watch(declared);
  for (const route of ['/', '/wp/v2', '/wp/v2/posts/70?_embed&_envelope', '/wp/v2/search'])
    await call(site, `GET ${route}`);
  await call(site, 'POST /wp/v2/comments', undefined, {});
  await call(site, 'POST /batch/v1', 'admin', { requests: [] });
  expect([...fired].sort()).toEqual(declared.sort());
});

test('a listener adds a route, which is checked, answered and listed like any other', async () => {
  listen('rest_api_init', (server) => {
    const handle = ({ name }, _request, scope) => ({
      status: 200,
      headers: {},
      body: { name, asker: scope.viewer.id },
    });
    server.registerRoute('tides/v1', '/ports/(?P<name>[a-z]+)', [
      { methods: ['GET'], args: { name: z.string().min(3) }, handle },
    ]);
  });
  expect((await call(site, 'GET /tides/v1/ports/oslo', 'author1')).body).toEqual({ name: 'oslo', asker: 4 });
  expect(outcome(await call(site, 'GET /tides/v1/ports/x'))).toBe('400 rest_invalid_param');
  expect((await call(site, 'GET /')).body.namespaces).toContain('tides/v1');
  expect((await call(site, 'GET /tides/v1')).body.routes).toHaveProperty(['/tides/v1/ports/(?P<name>[a-z]+)']);
});

test('a listener can close the API to visitors', async () => {
  const closed = { status: 401, headers: {}, body: { code: 'members_only' } };
  listen('rest_authentication_errors', (refusal, _request, scope) => refusal ?? (scope.viewer.user ? null : closed));
  expect(outcome(await call(site, 'GET /wp/v2/posts/96'))).toBe('401 members_only');
  expect(outcome(await call(site, 'GET /wp/v2/posts/96', 'subscriber1'))).toBe('200');
});

test("a listener's crash is logged, and hidden from the client", async () => {
  listen('rest_dispatch_request', () => Promise.reject(new Error('A secret.')));
  const { status, body } = await call(site, 'GET /wp/v2/posts/96');
  expect([status, JSON.stringify(body).includes('secret')]).toEqual([500, false]);
  expect(site.logs.at(-1).err.message).toBe('A secret.');
});
