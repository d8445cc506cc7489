import fs from 'node:fs';
import path from 'node:path';
import { createProgram } from '../../src/cli/program.js';
import { settingsSchema, variablesSchema } from '../../src/config/config.js';
import { loadConfig } from '../../src/config/load-config.js';
import { ERROR_STATUS } from '../../src/errors.js';
import { publicNames } from '../release/public-names.mjs';
import { ROOT } from '../support/command.js';
import { blocksIn, PAGES, proseOf, read } from './pages.js';

const program = createProgram();
const spansOf = (page) => [...proseOf(page).matchAll(/`([^`]+)`/g)].map((match) => match[1].replaceAll('\\|', '|'));

/** The words of each `pressgate` line in a text. `media audit | uses` in a span is two lines. */
function linesIn(text, { alternatives = false } = {}) {
  const plain = text.replaceAll('\\\n', ' ').replace(/'[^'\n]*'/g, 'quoted');
  return [...plain.matchAll(/(?<![\w/.-]|(?:cd|install|-t|-u) )pressgate +([^\n#)&;]+)/g)].flatMap(([, line]) => {
    const [first, ...others] = line.split('|').map((part) => part.trim().split(/\s+/));
    return [first, ...(alternatives ? others.map((words) => [...first.slice(0, -1), ...words]) : [])];
  });
}
const inlineLinesOf = (page) =>
  spansOf(page).flatMap((span) => (span.startsWith('pressgate ') ? linesIn(span, { alternatives: true }) : []));

function faultsOf(words) {
  let command = program;
  const faults = [];
  for (const word of words) {
    const flag = /^\[?(--[\w-]+)/.exec(word)?.[1];
    if (flag) {
      if (flag !== '--help' && !command.options.some(({ long }) => long === flag)) faults.push(flag);
    } else if (command.commands.length > 0 && /^\w/.test(word)) {
      const inner = command.commands.find((each) => each.name() === word);
      if (inner) command = inner;
      else faults.push(word);
    }
  }
  return faults.map((fault) => `${fault} in "pressgate ${words.join(' ')}"`);
}

const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );

// JSON that is no config is fenced as jsonc.
test.each(blocksIn('json'))('the config at $at is valid', ({ text }) => {
  expect(() => loadConfig({}, JSON.parse(text))).not.toThrow();
});

test.each(blocksIn('sh').filter(({ text }) => linesIn(text).length > 0))(
  'the commands and flags at $at exist',
  ({ text }) => expect(linesIn(text).flatMap(faultsOf)).toEqual([]),
);

describe.each(PAGES)('%s', (page) => {
  test('names only commands, flags and variables that exist', () => {
    expect(inlineLinesOf(page).flatMap(faultsOf)).toEqual([]);
    const variables = read(page).match(/\bPRESSGATE_\w*[A-Z]\b/g) ?? [];
    expect(variables.filter((name) => !(name in variablesSchema.shape))).toEqual([]);
  });

  test('links only to files and headings that exist', () => {
    const links = [...proseOf(page).matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map((match) => match[1]);
    const broken = links.filter((link) => {
      const [file, anchor] = link.split('#');
      const target = file ? path.join(path.dirname(page), file) : page;
      return !fs.existsSync(path.join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    expect(broken).toEqual([]);
  });
});

describe('the reference', () => {
  const page = 'docs/reference.md';

  test('names every variable, config key and error code', () => {
    const names = [variablesSchema.shape, settingsSchema.shape, ERROR_STATUS].flatMap(Object.keys);
    expect(names.filter((name) => !spansOf(page).includes(name))).toEqual([]);
  });

  test('names every command', () => {
    const named = inlineLinesOf(page).map((words) => `pressgate ${words.join(' ')} `);
    const commands = publicNames().flatMap((name) => /^command (.+)/.exec(name)?.[1] ?? []);
    expect(commands.filter((command) => !named.some((line) => line.startsWith(`${command} `)))).toEqual([]);
  });
});

test('every nested config key is on some page', () => {
  const words = new Set(PAGES.flatMap((page) => read(page).match(/\w+/g)));
  const keys = publicNames().filter((name) => name.startsWith('config '));
  expect(keys.filter((key) => !words.has(key.split(/[ .]/).at(-1)))).toEqual([]);
});
