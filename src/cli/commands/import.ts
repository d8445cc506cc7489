import type { Command } from 'commander';
import { printJson } from '../output.js';
import { withApp } from '../with-app.js';

export function addImportCommands(program: Command): void {
  program
    .command('import')
    .argument('<source...>')
    .option('--uploads <folder>')
    .option('--site <prefix>')
    .action(async (paths: string[], options: { uploads?: string; site?: string }) => {
      const { findInputs } = await import('../../import/open-input.js');
      const { dumpSource } = await import('../../import/database/dump-source.js');
      const { importSite } = await import('../../import/import-site.js');
      const source = dumpSource(await findInputs(paths), options.site);
      printJson(await withApp((scope) => importSite(scope, source, options)));
    });
}
