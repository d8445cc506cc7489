import fs from 'node:fs';
import { Command } from 'commander';
import { addImportCommands } from './commands/import.js';
import { addMediaCommands } from './commands/media.js';
import { addPluginCommands } from './commands/plugin.js';
import { addQueryCommand } from './commands/query.js';
import { addSchemaCommand } from './commands/schema.js';
import { addServeCommand } from './commands/serve.js';
import { addUserCommands } from './commands/user.js';

// Each command loads what it needs when it runs, so that the small ones start quickly.
const COMMANDS = [
  addServeCommand,
  addImportCommands,
  addQueryCommand,
  addMediaCommands,
  addUserCommands,
  addPluginCommands,
  addSchemaCommand,
];

const ENVIRONMENT = `
Every command works on the site that these variables name:
  PRESSGATE_DATA_DIR  the embedded database and the files (default: ./.pressgate)
  DATABASE_URL        a PostgreSQL to use in place of the embedded one
  PRESSGATE_CONFIG    the config file (default: ./pressgate.config.json)

The rest are in docs/reference.md.`;

export function createProgram(): Command {
  const { version } = JSON.parse(fs.readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const program = new Command('pressgate')
    .description('A GraphQL gateway for WordPress and WooCommerce content')
    .version(version)
    .addHelpText('after', ENVIRONMENT)
    .showHelpAfterError('Add --help to see the usage.');
  for (const add of COMMANDS) add(program);
  return program;
}
