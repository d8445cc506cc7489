import { activatePlugin, deactivatePlugin, deletePlugin } from '../../src/plugins/lifecycle.js';
import { listPlugins } from '../../src/plugins/list-plugins.js';
import { useSite } from '../support/site.js';
import { hooksOf, inProcess, pluginFolder } from './install.js';

const heard = [];
const fired = new Set();
const note = (text) => () => void heard.push(text);
const declared = hooksOf('plugins').map(({ name }) => name);
let lateApi;

const listener = {
  slug: 'listener',
  requires: ['first'],
  setup(api) {
    heard.push('setup listener');
    for (const name of declared) {
      api.addAction(name, (subject) => {
        fired.add(name);
        if (name !== 'pressgate_changes') heard.push(typeof subject === 'string' ? `${name} ${subject}` : name);
      });
    }
  },
};
const plain = {
  slug: 'plain',
  async activate({ store }) {
    heard.push('own activate');
    await store.set('kept', { since: 1 });
  },
  deactivate: note('own deactivate'),
  uninstall: note('own uninstall'),
  upgrade: (_context, from) => heard.push(`own upgrade from ${from}`),
};
const halfway = {
  slug: 'halfway',
  setup: (api) => api.addFilter('the_title', () => 'Replaced'),
  async activate(context) {
    await context.store.set('begun', true);
    await context.createPost('page', { title: 'Left behind' });
    await context.enqueue('never');
    throw new Error('The licence has expired');
  },
};
const mailer = (slug) => ({ slug, setup: (api) => api.replace('mail', { send: async () => undefined }) });
const faulty = (slug, setup) => inProcess({ slug, setup });

const site = useSite('harbor', {
  config: {
    mustUsePlugins: [
      inProcess(listener),
      inProcess({ slug: 'first', setup: note('setup first') }),
      inProcess({ slug: 'too-early', requires: ['plain'] }),
      faulty('crashing', () => JSON.parse('{')),
    ],
    plugins: [
      ...[plain, halfway, mailer('mail-a'), mailer('mail-b')].map(inProcess),
      ...Object.entries({ base: [], addon: ['base'], orphan: ['absent'], a: ['b'], b: ['c'], c: ['a'] }).map(
        ([slug, requires]) => inProcess({ slug, requires }),
      ),
      faulty('late', (api) => (lateApi = api)),
      faulty('partial', (api) => api.replace('hashing', { hash: async () => '' })),
      faulty('misshapen', (api) => api.addPostType('thing', { single: 'a thing', plural: 'things' })),
      faulty('clashing', (api) => api.extendSchema((builder) => builder.queryField('posts', (t) => t.int({})))),
      pluginFolder('unparsable', 'this is no JavaScript'),
      pluginFolder('unversioned', '', { version: 'one' }),
      './nowhere',
    ],
  },
});

const activate = (slug) => activatePlugin(site.system(), slug);
const deactivate = (slug) => deactivatePlugin(site.system(), slug);
const remove = (slug) => deletePlugin(site.system(), slug);
const summaryOf = async (slug) => (await listPlugins(site.system())).find((each) => each.slug === slug);
const keysOf = async (slug) => (await site.sql`select key from plugin_data where slug = ${slug}`).map(({ key }) => key);

test('must-use plugins load at the start, each after those that it requires', async () => {
  expect(heard.splice(0)).toEqual(['setup first', 'setup listener', 'muplugins_loaded', 'plugins_loaded']);
  await expect(deactivate('listener')).rejects.toThrow('it is must-use');
  await expect(remove('listener')).rejects.toThrow('it is must-use');
});

test('a plugin that cannot load is named with its cause, and the site still answers', async () => {
  const failed = (await listPlugins(site.system())).filter(({ status }) => status === 'failed');
  expect(failed.map(({ problem }) => problem)).toEqual([
    expect.stringContaining('JSON'),
    expect.stringContaining('plain, which it requires, must be must-use too'),
    expect.stringContaining('Unexpected'),
    expect.stringContaining('must be a semantic version'),
    expect.stringContaining('nowhere does not exist'),
  ]);
  expect(site.logs.map(({ plugin }) => plugin)).toEqual(expect.arrayContaining(failed.map(({ slug }) => slug)));
  await expect(activate('crashing')).rejects.toThrow('could not load');
  expect((await site.data('{ posts { nodes { id } } }')).posts.nodes).toHaveLength(10);
});

test("activating, deactivating and deleting fire their hooks in WordPress's order", async () => {
  await activate('plain');
  await activate('plain');
  await expect(remove('plain')).rejects.toThrow('Deactivate it first');
  await deactivate('plain');
  expect(await keysOf('plain')).toEqual(['kept']);
  await remove('plain');
  expect(await keysOf('plain')).toEqual([]);
  expect(heard.splice(0)).toEqual([
    ...['activate_plugin plain', 'own activate', 'activated_plugin plain', 'plugin_loaded plain', 'plugins_loaded'],
    ...['deactivate_plugin plain', 'own deactivate', 'deactivated_plugin plain', 'plugins_loaded'],
    ...['pre_uninstall_plugin plain', 'own uninstall', 'delete_plugin plain', 'deleted_plugin plain'],
  ]);
});

test('data from an older version is upgraded before the plugin is activated', async () => {
  await site.sql`insert into plugins values ('plain', false, '0.9.0')`;
  await activate('plain');
  expect(heard.slice(1, 4)).toEqual(['own upgrade from 0.9.0', 'own activate', 'upgrader_process_complete']);
});

test('every hook of the plugins catalogue has fired', () => {
  expect([...fired].sort()).toEqual(declared.toSorted());
});

test('a failed activation leaves no state, data, post, job or listener', async () => {
  await expect(activate('halfway')).rejects.toThrow('Cannot activate halfway: The licence has expired.');
  const left = await site.sql`
    select from plugins where slug = 'halfway' union all select from plugin_data where slug = 'halfway'
    union all select from posts where title = 'Left behind'
    union all select from graphile_worker.jobs where task_identifier = 'plugin_job'`;
  expect(left).toHaveLength(0);
  expect(site.system().hooks.has('the_title')).toBe(false);
  expect(site.logs.at(-1)).toMatchObject({ plugin: 'halfway', msg: 'The plugin halfway failed in activate' });
});

test.each([
  ['addon', 'it requires base, which is not active'],
  ['orphan', 'it requires absent, which is not installed'],
  ['b', 'its requirements form a cycle: b → c → a → b'],
  ['partial', 'The replacement for hashing lacks the function "check"'],
  ['misshapen', 'must be a GraphQL name'],
  ['clashing', 'posts'],
  ['webhooks', 'pluginSettings.webhooks is not valid'],
  ['plian', 'Did you mean'],
])('%s cannot be activated: %s', async (slug, why) => {
  await expect(activate(slug)).rejects.toThrow(why);
  expect(await site.sql`select from plugins where slug = ${slug}`).toHaveLength(0);
});

test('a plugin cannot be deactivated or deleted under its dependents', async () => {
  await activate('base');
  await activate('addon');
  await expect(deactivate('base')).rejects.toThrow('it is required by addon');
  await deactivate('addon');
  await deactivate('base');
  await expect(remove('base')).rejects.toThrow('it is required by addon');
  await remove('addon');
  await remove('base');
  expect(await summaryOf('base')).toMatchObject({ status: 'inactive', requiredBy: ['addon'] });
});

test('two plugins cannot replace the same part', async () => {
  await activate('mail-a');
  await expect(activate('mail-b')).rejects.toThrow('Both mail-a and mail-b have a replacement for mail');
  await deactivate('mail-a');
  await activate('mail-b');
  expect((await summaryOf('mail-b')).status).toBe('active');
});

test('adding something after setup has ended is an error', async () => {
  await activate('late');
  expect(() => lateApi.addAction('save_post', () => undefined)).toThrow('late called addAction after its setup');
  expect(() => lateApi.addJob('job', {})).toThrow('late called addJob after its setup');
});

test('only administrators see and change plugins through GraphQL', async () => {
  const list = '{ pressgatePlugins { slug status requires requiredBy problem } }';
  const change = (name) => `mutation { ${name}Plugin(input: { slug: "base" }) { plugin { status } } }`;
  for (const query of [list, ...['activate', 'deactivate', 'delete'].map(change)]) {
    expect((await site.graphql(query)).errors[0].extensions.code).toBe('UNAUTHENTICATED');
    expect((await site.graphql(query, {}, 'editor1')).errors[0].extensions.code).toBe('FORBIDDEN');
  }
  expect((await site.data(list, {}, 'admin')).pressgatePlugins).toContainEqual({
    slug: 'a',
    status: 'INACTIVE',
    requires: ['b'],
    requiredBy: ['c'],
    problem: 'its requirements form a cycle: a → b → c → a',
  });
  expect((await site.data(change('activate'), {}, 'admin')).activatePlugin.plugin.status).toBe('ACTIVE');
  expect((await site.data(change('deactivate'), {}, 'admin')).deactivatePlugin.plugin.status).toBe('INACTIVE');
});
