import fs from 'node:fs';
import path from 'node:path';
import { createProgram } from '../../src/cli/program.js';
import { loadConfig, mistypedVariables } from '../../src/config/load-config.js';
import { pressgate, scratchFolder } from '../support/command.js';

test('a mistyped variable is named, and those of plugins and platforms are left alone', () => {
  const environment = {
    PRESSGATE_DATADIR: 'x',
    PRESSGATE_CACHE: 'on',
    PRESSGATE_SERVICE_HOST: 'x',
    PRESSGATE_PORT: 'x',
  };
  expect(mistypedVariables(environment)).toEqual([
    'The variable PRESSGATE_DATADIR is not used. Did you mean PRESSGATE_DATA_DIR?',
  ]);
});

test('a data folder that cannot be used fails with its name, and no stack', async () => {
  const file = path.join(scratchFolder(), 'a-file');
  fs.writeFileSync(file, '');
  const { code, stderr } = await pressgate(['user', 'list'], { PRESSGATE_DATA_DIR: file });
  expect(code).toBe(1);
  expect(stderr).toMatch(/^error: Cannot use the data folder .*a-file.*PRESSGATE_DATA_DIR.*\n$/);
});

test.each([
  [{ PORT: 'eighty' }, 'PORT: must be a number'],
  [{ PORT: '70000' }, 'PORT: must be at most 65535'],
  [{ PRESSGATE_POOL_SIZE: '2.5' }, 'PRESSGATE_POOL_SIZE: must be a whole number'],
  [{ PRESSGATE_UNDO_DAYS: '-1' }, 'PRESSGATE_UNDO_DAYS: must be at least 0'],
  [{ PRESSGATE_CACHE: 'false' }, 'PRESSGATE_CACHE: must be one of "on", "off"'],
])('the variable %j is refused with what it must be', (environment, message) => {
  expect(() => loadConfig(environment, {})).toThrow(message);
});

test.each([
  ['{ "postTypes": { "book": { "plural": "books" } } }', 'postTypes.book.single: is missing'],
  ['{ "plugins": "./one" }', 'plugins: must be a list'],
  ['{ "cache": { "megabytes": 0 } }', 'cache.megabytes: must be above 0'],
  ['{ "cache": { "ttl": 5 } }', 'cache: Unknown key "ttl". The keys here are megabytes, cdnSeconds.'],
  ['{ "imageSizes": { "card": { "crop": "center" } } }', 'crop: must be true, false, or a pair such as'],
  ['{\n  "trashDays": 3\n  "plugins": []\n}', 'on line 3.'],
])('the config %j is refused with the place of its fault', (text, message) => {
  const file = path.join(scratchFolder(), 'config.json');
  fs.writeFileSync(file, text);
  expect(() => loadConfig({ PRESSGATE_CONFIG: file })).toThrow(message);
});

test('a folder given as the config file is called one', () => {
  expect(() => loadConfig({ PRESSGATE_CONFIG: scratchFolder() })).toThrow('it is a folder');
});

test('--help explains every command, argument and flag', () => {
  const partsOf = (command, above = '') => {
    const at = `${above}${command.name()} `;
    const own = [...command.registeredArguments, ...command.options].map((part) => [
      at + part.name(),
      part.description,
    ]);
    return [[at, command.description()], ...own, ...command.commands.flatMap((inner) => partsOf(inner, at))];
  };
  const parts = partsOf(createProgram());
  expect(parts.map(([name]) => name)).toContain('pressgate user token login');
  expect(parts.filter(([, description]) => !description)).toEqual([]);
});
