#!/usr/bin/env node
import { Command } from 'commander';
import { PressgateError } from '../errors.js';
import { addImportCommands } from './commands/import.js';
import { addMediaCommands } from './commands/media.js';
import { addQueryCommand } from './commands/query.js';
import { addSchemaCommand } from './commands/schema.js';
import { addServeCommand } from './commands/serve.js';
import { addUserCommands } from './commands/user.js';
import { tell } from './output.js';

const program = new Command('pressgate')
  .description('A GraphQL gateway for WordPress and WooCommerce content')
  .showHelpAfterError('Add --help to see the usage.');

// Each command loads what it needs when it runs, so that the small ones start quickly.
for (const add of [
  addServeCommand,
  addImportCommands,
  addQueryCommand,
  addMediaCommands,
  addUserCommands,
  addSchemaCommand,
]) {
  add(program);
}

try {
  await program.parseAsync();
} catch (error) {
  tell(
    error instanceof PressgateError ? `error: ${error.message}` : String(error instanceof Error ? error.stack : error),
  );
  process.exit(1);
}
