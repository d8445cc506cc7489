#!/usr/bin/env node
import { asRefusal } from '../db/explain-error.js';
import { messageOf, systemCode } from '../errors.js';
import { tell } from './output.js';
import { createProgram } from './program.js';

function fail(error: unknown): never {
  const refusal = asRefusal(error);
  // What the operating system refuses names its own cause and path. Only a fault of ours needs a stack.
  const isExplained = refusal !== undefined || (error instanceof Error && 'syscall' in error);
  tell(isExplained ? `error: ${messageOf(refusal ?? error)}` : String(error instanceof Error ? error.stack : error));
  process.exit(1);
}

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error) => systemCode(error) === 'EPIPE' || fail(error));
// Work goes on when nobody reads its progress.
process.stderr.on('error', () => undefined);

await createProgram()
  .hook('preAction', async () => {
    const { mistypedVariables } = await import('../config/load-config.js');
    for (const warning of mistypedVariables(process.env)) tell(`warning: ${warning}`);
  })
  .parseAsync()
  .catch(fail);
