import type { Command } from 'commander';
import { print, printJson, printTable } from '../output.js';
import { withApp } from '../with-app.js';

const CHANGES = [
  ['activate', 'Activate a plugin, in every running server too', 'is active'],
  ['deactivate', 'Deactivate a plugin, and keep its data', 'is inactive'],
  ['delete', 'Uninstall an inactive plugin and delete its data; its code stays', 'has no stored data now'],
] as const;

export function addPluginCommands(program: Command): void {
  const plugin = program.command('plugin').description('Manage the bundled plugins and those that the config names');

  plugin
    .command('list')
    .description('List the plugins, with their dependencies and problems')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const plugins = await withApp((await import('../../plugins/list-plugins.js')).listPlugins);
      if (json) return printJson(plugins);
      printTable(
        ['Plugin', 'Status', 'Version', 'Requires', 'Required by', 'Problem'],
        plugins.map((each) => [
          each.slug,
          each.status,
          each.version ?? '',
          each.requires.join(', '),
          each.requiredBy.join(', '),
          each.problem ?? '',
        ]),
      );
    });

  for (const [verb, description, outcome] of CHANGES) {
    plugin
      .command(verb)
      .description(description)
      .argument('<slug>', 'as "plugin list" shows it')
      .action(async (slug: string) => {
        const lifecycle = await import('../../plugins/lifecycle.js');
        await withApp((scope) => lifecycle[`${verb}Plugin`](scope, slug));
        print(`${slug} ${outcome}.`);
      });
  }
}
