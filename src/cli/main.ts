#!/usr/bin/env node
import fs from 'node:fs';
import { Command } from 'commander';
import { asRefusal } from '../db/explain-error.js';
import { systemCode } from '../errors.js';
import { addImportCommands } from './commands/import.js';
import { addMediaCommands } from './commands/media.js';
import { addPluginCommands } from './commands/plugin.js';
import { addQueryCommand } from './commands/query.js';
import { addSchemaCommand } from './commands/schema.js';
import { addServeCommand } from './commands/serve.js';
import { addUserCommands } from './commands/user.js';
import { tell } from './output.js';

const { version } = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
  version: string;
};

const program = new Command('pressgate')
  .description('A GraphQL gateway for WordPress and WooCommerce content')
  .version(version)
  .showHelpAfterError('Add --help to see the usage.');

// Each command loads what it needs when it runs, so that the small ones start quickly.
for (const add of [
  addServeCommand,
  addImportCommands,
  addQueryCommand,
  addMediaCommands,
  addUserCommands,
  addPluginCommands,
  addSchemaCommand,
]) {
  add(program);
}

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error) => {
  if (systemCode(error) !== 'EPIPE') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  const refusal = asRefusal(error);
  tell(refusal ? `error: ${refusal.message}` : String(error instanceof Error ? error.stack : error));
  process.exit(1);
}
