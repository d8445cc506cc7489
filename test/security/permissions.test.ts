import fs from 'node:fs';
import { createSchema } from '../../src/graphql/create-schema.js';
import { posts } from '../../src/store/posts.js';
import { write } from '../../src/store/write.js';
import { readEvents } from '../support/client.js';
import { eventually } from '../support/command.js';
import { useSite } from '../support/site.js';
import { MUTATION_ROWS } from './permissions/mutation-rows.js';
import { QUERY_ROWS } from './permissions/query-rows.js';
import { REST_READS, REST_WRITES } from './permissions/rest-rows.js';
import { EVERYONE, hiddenFrom, ID, LAYERS, prepare } from './permissions/secrets.js';
import { selectEverything } from './permissions/select-everything.js';
import { takeSnapshot } from './permissions/snapshot.js';
import { SUBSCRIPTION_ROWS } from './permissions/subscription-rows.js';

const limits = { tokens: 1e6, aliases: 1e6, fields: 1e6, cost: 1e9, statementSeconds: 60 };
const site = useSite('harbor', { config: { limits }, env: { PRESSGATE_LOG_LEVEL: 'debug' } });
const IMAGE = fs.readFileSync(new URL('../conformance/sites/harbor/images/w40h30.gif', import.meta.url));

// Thousands of fields are refused here, and jest maps a hundred frames of each refusal to their source.
Error.stackTraceLimit = 3;

let schema, snapshot;
const tokens = {};
/** For each viewer, the reply to each read before any secret that is hidden from them was planted. */
const innocent = {};
const seen = new Set();

const headersOf = (viewer) => ({ authorization: `Bearer ${tokens[viewer] ?? ''}`.trim(), 'x-requested-with': 'test' });

async function send(viewer, route, method = 'GET', body = undefined) {
  const isJson = body && !(body instanceof FormData);
  const headers = { ...headersOf(viewer), ...(isJson && { 'content-type': 'application/json' }) };
  const response = await site.fetch(route, { method, headers, body: isJson ? JSON.stringify(body) : body });
  // An avatar's address holds a hash of the e-mail address, as in WordPress.
  const text = (await response.text()).replace(/avatar\\?\/\w*\?/g, 'avatar/?');
  return { status: response.status, total: response.headers.get('x-wp-total'), text };
}

function withFile(fields = {}) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.set(name, JSON.stringify(value));
  form.set('file', new Blob([IMAGE], { type: 'image/gif' }), 'new.gif');
  return form;
}

const selections = new Map();
function everythingIn(root, name) {
  const { type } = root.getFields()[name];
  if (!selections.has(type)) selections.set(type, selectEverything(schema, type));
  return selections.get(type);
}

function queryOf(name) {
  const { selection, fragments } = everythingIn(schema.getQueryType(), name);
  const calls = QUERY_ROWS[name].map((args, index) => `row${index}: ${name}${args && `(${args})`} ${selection}`);
  return `{ ${calls.join('\n')} } ${fragments}`;
}

const READS = [...Object.keys(QUERY_ROWS), ...REST_READS];
const read = (viewer, row) =>
  row in QUERY_ROWS ? send(viewer, '/graphql', 'POST', { query: queryOf(row) }) : send(viewer, `/wp-json${row}`);

function mutate(viewer, name, input) {
  const { selection, fragments } = everythingIn(schema.getMutationType(), name);
  const hasFile = input.includes('$file');
  const query = `mutation ${hasFile ? '($file: File!)' : ''} { result: ${name}(input: { ${input} }) ${selection} } ${fragments}`;
  const upload = { operations: { query, variables: { file: null } }, map: { file: ['variables.file'] } };
  return send(viewer, '/graphql', 'POST', hasFile ? withFile(upload) : { query });
}

/** Where two replies differ, as paths with both values. */
function differences(before, after, path = '') {
  if (typeof before !== 'object' || typeof after !== 'object' || !before || !after) {
    return before === after ? [] : [`${path}: ${JSON.stringify(before)} became ${JSON.stringify(after)}`.slice(0, 300)];
  }
  if (Array.isArray(before) && before.length !== after.length)
    return [`${path}: ${before.length} items became ${after.length}`];
  return Object.keys({ ...before, ...after }).flatMap((key) => differences(before[key], after[key], `${path}.${key}`));
}

/** The part of a reply which shows that the row itself, or the server, is at fault. */
function faultIn(text) {
  const at = text.search(/GRAPHQL_\w+_FAILED|INTERNAL_SERVER_ERROR|LIMIT_EXCEEDED|rest_no_route/);
  return at < 0 ? undefined : text.slice(Math.max(0, at - 200), at + 200);
}

function parsed({ text, ...reply }) {
  const body = JSON.parse(text);
  // Errors come in the order in which their fields failed.
  return {
    ...reply,
    body: body?.errors ? { ...body, errors: body.errors.map((error) => JSON.stringify(error)).sort() } : body,
  };
}

beforeAll(async () => {
  schema = createSchema(site.system().site);
  await write(site.system(), prepare);
  for (const viewer of EVERYONE) if (viewer !== 'visitor') tokens[viewer] = await site.token(viewer);
  for (const { plant, readers } of LAYERS) {
    const viewers = EVERYONE.filter((name) => !readers.includes(name) && !innocent[name]);
    for (const viewer of viewers) innocent[viewer] = {};
    for (const row of READS) {
      await Promise.all(viewers.map(async (viewer) => (innocent[viewer][row] = await read(viewer, row))));
    }
    await write(site.system(), plant);
  }
  snapshot = await takeSnapshot(site);
}, 900_000);

test('every query field, mutation, subscription and REST route has a row', async () => {
  expect(Object.keys(QUERY_ROWS).sort()).toEqual(Object.keys(schema.getQueryType().getFields()).sort());
  expect(Object.keys(MUTATION_ROWS).sort()).toEqual(Object.keys(schema.getMutationType().getFields()).sort());
  expect(Object.keys(SUBSCRIPTION_ROWS).sort()).toEqual(Object.keys(schema.getSubscriptionType().getFields()).sort());

  const requests = [...REST_READS.map((route) => `GET ${route}`), ...REST_WRITES.map(([, request]) => request)];
  const { routes } = JSON.parse((await send('admin', '/wp-json/')).text);
  const offered = Object.entries(routes).flatMap(([pattern, { endpoints }]) =>
    endpoints.map(({ methods }) => `${methods[0]} ${pattern}`),
  );
  const hasRow = (endpoint) =>
    requests.some((request) => new RegExp(`^${endpoint.replaceAll('(?P<', '(?<')}(\\?|$)`).test(request));
  expect(offered.filter((endpoint) => !hasRow(endpoint))).toEqual([]);
});

test.each(READS)('%s gives each viewer the same reply whether or not the secrets exist', async (row) => {
  const leaks = [];
  const replies = await Promise.all(EVERYONE.map((viewer) => read(viewer, row)));
  for (const [index, viewer] of EVERYONE.entries()) {
    const reply = replies[index];
    expect(faultIn(reply.text)).toBeUndefined();
    // WordPress's REST API tells a forbidden ID from an unknown one, and clients count on that. It must tell no more.
    const refusesId = /9000\d\d/.test(row) && [401, 403].includes(reply.status) && !reply.text.includes('secret');
    if (!refusesId) leaks.push(...differences(parsed(innocent[viewer][row]), parsed(reply), viewer).slice(0, 3));
    if (!/^(_service|wpQuery)$/.test(row))
      for (const [secret] of reply.text.matchAll(/secret[a-z]+/g)) seen.add(secret);
  }
  expect(leaks).toEqual([]);
});

async function expectOnly(allowed, attempt) {
  const problems = [];
  // Those who are refused write nothing, so they can all try at once.
  const others = EVERYONE.filter((viewer) => !allowed.includes(viewer));
  for (const viewers of [others, ...allowed.map((viewer) => [viewer])]) {
    const replies = await Promise.all(viewers.map(attempt));
    const written = await snapshot.undo();
    for (const [index, viewer] of viewers.entries()) {
      const { succeeded, refused, text } = replies[index];
      const wrong = viewers === others ? !refused || written.length > 0 : !succeeded;
      if (wrong || text.includes('INTERNAL_SERVER_ERROR'))
        problems.push(`${viewer} got ${text.slice(0, 250)}, and [${written}] was written`);
      const seenSecrets = hiddenFrom(viewer).filter((secret) => text.includes(secret));
      problems.push(...seenSecrets.map((secret) => `${viewer} saw ${secret}`));
    }
  }
  expect(problems).toEqual([]);
}

test.each(Object.entries(MUTATION_ROWS))(
  '%s works for those who may run it, and for nobody else',
  (name, [allowed, input]) =>
    expectOnly(allowed, async (viewer) => {
      const { text } = await mutate(viewer, name, input);
      const { data, errors } = JSON.parse(text);
      const codes = ['UNAUTHENTICATED', 'FORBIDDEN', 'NOT_FOUND', ...(allowed.length === 0 ? ['BAD_USER_INPUT'] : [])];
      return {
        text,
        succeeded: Boolean(data?.result),
        refused: !data?.result && codes.includes(errors[0].extensions.code),
      };
    }),
);

test.each(REST_WRITES.map(([allowed, request, body]) => [request, allowed, body]))(
  '%s works for those who may send it, and for nobody else',
  (request, allowed, body) =>
    expectOnly(allowed, async (viewer) => {
      const [method, route] = request.split(' ');
      const { text, ...reply } = await send(viewer, `/wp-json${route}`, method, body === 'file' ? withFile() : body);
      const status = JSON.parse(text).responses?.[0].status ?? reply.status;
      return {
        text,
        succeeded: status < 300,
        refused: [401, 403, 404, ...(allowed.length === 0 ? [400] : [])].includes(status),
      };
    }),
);

async function listen(viewer, name, args) {
  const { selection, fragments } = everythingIn(schema.getSubscriptionType(), name);
  const query = `subscription { event: ${name}${args && `(${args})`} ${selection} } ${fragments}`;
  const headers = { ...headersOf(viewer), 'content-type': 'application/json', accept: 'text/event-stream' };
  return readEvents((signal) =>
    site.fetch('/graphql', { method: 'POST', headers, body: JSON.stringify({ query }), signal }),
  );
}

const nameOf = (id) => Object.keys(ID).find((name) => ID[name] === id);
const storyOf = ({ results }) =>
  results.map(({ data: { event } }) => {
    const field = (name) => event[`${event.__typename}_${name}`];
    return `${field('action')} ${nameOf(field('databaseId'))}`;
  });

test.each(Object.entries(SUBSCRIPTION_ROWS).flatMap(([name, rows]) => rows.map((row) => [name, ...row])))(
  '%s(%s) tells each viewer only of what they may read',
  async (name, args, hearers) => {
    const last = Object.keys(hearers).at(-1);
    const planted = await site.sql`select id from posts where id = any(${Object.values(ID)}::bigint[])`;
    const others = planted.map(({ id }) => id).filter((id) => id !== ID[last]);
    const streams = await Promise.all(EVERYONE.map((viewer) => listen(viewer, name, args)));
    const steps = {
      UPDATED: async (tx, ids) => {
        for (const id of ids) await posts.update(tx, id, { menuOrder: 7 });
      },
      DELETED: posts.remove,
    };
    try {
      for (const [action, change] of Object.entries(steps)) {
        for (const ids of [others, [ID[last]]]) await write(site.system(), (tx) => change(tx, ids));
        await eventually(() => streams.every((stream) => storyOf(stream).includes(`${action} ${last}`)));
      }
      for (const [index, viewer] of EVERYONE.entries()) {
        const heard = Object.keys(hearers).filter((post) => hearers[post].includes(viewer));
        const expected = Object.keys(steps).flatMap((action) => heard.map((post) => `${action} ${post}`));
        const text = JSON.stringify(streams[index].results);
        expect({
          viewer,
          story: [...new Set(storyOf(streams[index]))].sort(),
          saw: hiddenFrom(viewer).filter((secret) => text.includes(secret)),
          fault: faultIn(text),
        }).toEqual({ viewer, story: expected.sort(), saw: [] });
      }
    } finally {
      streams.forEach((stream) => stream.leave());
      await snapshot.undo();
    }
  },
);

test('the rows reach every secret that somebody may read', () => {
  const readable = LAYERS.flatMap(({ readers, secrets }) => (readers.length > 0 ? secrets : []));
  expect(readable.filter((secret) => !seen.has(secret))).toEqual([]);
});

test('no secret, password or token reaches the log', () => {
  expect(site.logs.length).toBeGreaterThan(1000);
  expect(site.logs.filter((line) => /secret|fixture-password|eyJ/.test(JSON.stringify(line)))).toEqual([]);
});
