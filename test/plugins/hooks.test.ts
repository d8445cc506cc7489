import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { ACTION_NAMES, FILTER_NAMES } from '../../src/hooks/names.js';
import { ROOT, scratchFolder } from '../support/command.js';
import { hooksOf } from './install.js';

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');

/** Where each area's hooks are seen to fire. A test either reads the area's catalogue, or names each hook. */
const FIRED_IN = {
  content: 'test/writing/hooks.test.ts',
  deletion: 'test/deletion/holds.test.ts',
  media: 'test/media/hooks.test.ts',
  plugins: 'test/plugins/lifecycle.test.ts',
  query: 'test/query/visibility.test.ts',
  render: 'test/render/rendered.test.ts',
  rest: 'test/rest/hooks.test.ts',
  users: 'test/users/hooks.test.ts',
};
const areas = [...read('src/hooks/catalogue.ts').matchAll(/'\.\/catalogue\/([\w-]+)\.js'/g)].map(([, area]) => area);

test.each(areas)('a test shows that every hook of %s fires', (area) => {
  const source = read(FIRED_IN[area]);
  const readsCatalogue = source.includes(`catalogue/${area}.ts`) || source.includes(`hooksOf('${area}')`);
  const words = new Set(source.match(/\w+/g));
  expect(hooksOf(area)).toHaveLength(read(`src/hooks/catalogue/${area}.ts`).match(/^ {2}\w+: \[/gm).length);
  expect(hooksOf(area).filter(({ name }) => !readsCatalogue && !words.has(name))).toEqual([]);
});

test.each([
  ['action', ACTION_NAMES],
  ['filter', FILTER_NAMES],
])('src/hooks/names.ts has the name of every %s', (kind, names) => {
  const declared = areas.flatMap(hooksOf).filter((hook) => hook.kind === kind);
  expect(names.toSorted()).toEqual(declared.map(({ name }) => name).sort());
});

test('the docs list each hook as the catalogue has it, and leave out only what it lacks', () => {
  const [listed, leftOut] = read('docs/hooks.md').split('## Left out');
  const rows = [...listed.matchAll(/^\| `(\w+)` *\| (\w+) *\| (.*?) *\| (.*?) *\|$/gm)];
  const declared = areas.flatMap(hooksOf);
  const byName = (a, b) => a.name.localeCompare(b.name);
  expect(rows.map(([, name, kind, args, meaning]) => ({ name, kind, args, meaning })).sort(byName)).toEqual(
    declared.toSorted(byName),
  );
  const absent = [...leftOut.matchAll(/^\|([^|]*)\|/gm)].flatMap(([, cell]) => cell.match(/\w+/g) ?? []);
  expect(declared.filter(({ name }) => absent.includes(name))).toEqual([]);
});

test('the example compiles, and a wrong hook name, argument or result does not', () => {
  const file = path.join(scratchFolder(), 'uses.mts');
  const lines = [
    `import type { PluginApi } from '${path.join(ROOT, 'src/index.js')}'; declare const api: PluginApi;`,
    `api.addAction('save_post', (post, update, context) => update && context.getPost(post.id));`,
    `api.addFilter('the_title', async (title, post) => title + post.slug, 5);`,
    `api.addAction('save_psot', () => undefined); // wrong`,
    `api.addAction('the_title', () => undefined); // wrong`,
    `api.addAction('save_post', (id: number) => id); // wrong`,
    `api.addFilter('the_title', (title) => title.length); // wrong`,
    `api.addFilter('the_title', () => {}); // wrong`,
    `api.replace('mail', {}); // wrong`,
  ];
  fs.writeFileSync(file, lines.join('\n'));
  const example = path.join(ROOT, 'examples/plugin/index.mjs');
  const program = ts.createProgram([file, example], {
    ...{ strict: true, noEmit: true, skipLibCheck: true, allowJs: true, types: ['node'] },
    ...{ target: ts.ScriptTarget.ES2023, module: ts.ModuleKind.NodeNext },
    paths: { pressgate: [path.join(ROOT, 'src/index.ts')] },
  });
  const errorsIn = (name) => program.getSemanticDiagnostics(program.getSourceFile(name));
  expect(errorsIn(example).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  const refused = errorsIn(file).map((error) => lines[error.file.getLineAndCharacterOfPosition(error.start).line]);
  expect([...new Set(refused)]).toEqual(lines.filter((line) => line.endsWith('// wrong')));
}, 300_000);
