import fs from 'node:fs';
import path from 'node:path';
import { pressgate, ROOT, scratchFolder } from '../support/command.js';
import { useSite } from '../support/site.js';

// The built command runs these, since jest has a module loader of its own, with other errors than those of Node.js.
const site = useSite('blank');
const definition = (slug, members) => `export default { slug: '${slug}', version: '1.0.0', ${members} };`;

/** A folder with these files and this config, and the command run on it. */
function project(files, config) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries({ ...files, 'config.json': JSON.stringify(config) })) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
  return (...args) => pressgate(['plugin', ...args], { ...site.env, PRESSGATE_CONFIG: `${folder}/config.json` });
}

const problemsOf = async (plugin) =>
  Object.fromEntries(JSON.parse((await plugin('list', '--json')).stdout).map(({ slug, problem }) => [slug, problem]));

test('code that cannot be read is listed with its cause and the next step', async () => {
  const files = {
    'outside/index.mjs': `import 'pressgate';`,
    'needy/index.mjs': `import 'left-out';`,
    'named/index.mjs': 'export const plugin = {};',
    'mistyped/index.mjs': definition('mistyped', 'setpu() {}'),
    'broken/index.mjs': definition('broken', ',,'),
    'typescript/index.ts': '',
  };
  const folders = Object.keys(files).map((file) => `./${path.dirname(file)}`);
  const plugin = project(files, { plugins: [...folders, 'named', '@acme/absent', 'pressgate:soe'] });

  expect(await problemsOf(plugin)).toEqual({
    './outside': expect.stringContaining(`Run "npm install ${path.resolve(ROOT)}" in the plugin's folder`),
    './needy': expect.stringContaining('Run "npm install left-out"'),
    './named': expect.stringContaining('it has no default export'),
    './mistyped': expect.stringContaining('Unknown key "setpu". Did you mean "setup"?'),
    './broken': expect.stringMatching(/"node .*broken.index.mjs" shows where/),
    './typescript': expect.stringContaining('TypeScript must be compiled first'),
    named: expect.stringContaining('write "./named"'),
    '@acme/absent': expect.stringContaining('no package of that name is installed. Run "npm install"'),
    'pressgate:soe': 'no such plugin is bundled. These are: seo, webhooks',
  });
  expect(await plugin('activate', 'broken')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/error: There is no plugin "broken".*\.\/broken.*could not be read/),
  });
});

test('a listener or a route that can never run is named, and the rest of the plugin works', async () => {
  const setup = `setup(api) {
    api.addAction('save_post', () => {});
    api.addAction('save_posts', () => {});
    api.addAction('the_title', () => {});
    api.addFilter('deleted_post', (post) => post);
    api.addRoute('sloppy/v1', '/fine/(?P<id>\\\\d+)', { methods: ['GET'], handle() {} });
    api.addRoute('sloppy/v1', '/open(', { methods: ['get'], callback() {} });
  }`;
  const plugin = project({ 'sloppy.mjs': definition('sloppy', setup) }, { plugins: ['./sloppy.mjs'] });
  const mistakes = [
    'There is no hook "save_posts", so its listener never runs. Did you mean "save_post"?',
    '"the_title" is a filter. Use addFilter, and return the value.',
    '"deleted_post" is an action. Use addAction.',
    'The route /open( is not a regular expression.',
    'The route /open( needs "methods": a list in upper case, such as ["GET"].',
    'The route /open( needs the function "handle".',
  ];

  const { stdout, stderr } = await plugin('activate', 'sloppy');
  expect(stdout).toBe('sloppy is active.\n');
  const logged = stderr.trim().split('\n');
  expect(logged.map((line) => JSON.parse(line).msg)).toEqual(mistakes.map((text) => `In the plugin sloppy: ${text}`));
  expect((await problemsOf(plugin)).sloppy).toBe(mistakes.join(' '));
});

test('settings under a mistyped slug are named, and so is what the plugin then lacks', async () => {
  const { code, stderr } = await project({}, { pluginSettings: { webhook: {} } })('activate', 'webhooks');
  expect(code).toBe(1);
  expect(stderr).toMatch(/pluginSettings.webhook belongs to no plugin. Did you mean \\"webhooks/);
  expect(stderr).toContain('pluginSettings.webhooks is not valid: endpoints: must name an endpoint');
});

test('an active plugin that has left the config is told with the way out, and no stack trace', async () => {
  await project({ 'gone.mjs': definition('gone', '') }, { plugins: ['./gone.mjs'] })('activate', 'gone');
  const plugin = project({}, {});
  const { stderr } = await plugin('list');
  expect(stderr).toMatch(/gone cannot load: the config names no code.*pressgate plugin deactivate gone/);
  expect(stderr).not.toContain('"stack"');
  expect(await plugin('deactivate', 'gone')).toMatchObject({ code: 0 });
  expect((await plugin('list')).stderr).not.toContain('gone');
});
