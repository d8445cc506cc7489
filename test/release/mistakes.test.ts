import fs from 'node:fs';
import path from 'node:path';
import { mistypedVariables } from '../../src/config/load-config.js';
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
