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
      const { openSource } = await import('../../import/open-source.js');
      const { importSite } = await import('../../import/import-site.js');
      const source = await openSource(paths, options.site);
      printJson(await withApp((scope) => importSite(scope, source, options)));
    });
}
