import { activatePlugin, deactivatePlugin, deletePlugin } from '../../plugins/lifecycle.js';
import { listPlugins, type PluginSummary } from '../../plugins/list-plugins.js';
import type { SchemaKit } from '../builder.js';
import { defineEnum } from '../content/enums.js';
import { defineMutation } from '../relay/mutation.js';

const CHANGES = [
  ['activatePlugin', activatePlugin, 'Activates a plugin that the config names, in every running process.'],
  ['deactivatePlugin', deactivatePlugin, 'Deactivates a plugin in every running process. Its data stays.'],
  ['deletePlugin', deletePlugin, 'Uninstalls an inactive plugin and deletes its data. Its code stays.'],
] as const;

// WPGraphQL's `Plugin` and `plugins` describe PHP plugins, so these have names of their own.
export function definePlugins(kit: SchemaKit): void {
  const status = defineEnum(kit, 'PressgatePluginStatus', 'Whether a plugin runs.', {
    ACTIVE: ['active', 'It runs.'],
    INACTIVE: ['inactive', 'It does not run.'],
    MUST_USE: ['must-use', 'It runs, and cannot be deactivated.'],
    FAILED: ['failed', 'It should run, and could not be loaded.'],
  });
  const plugin = kit.builder.objectRef<PluginSummary>('PressgatePlugin').implement({
    description: 'A plugin of this server.',
    fields: (t) => ({
      slug: t.exposeString('slug', {
        nullable: false,
        description: 'Its name. For code that cannot be read, its entry in the config.',
      }),
      status: t.expose('status', { type: status, nullable: false, description: 'Whether it runs.' }),
      version: t.exposeString('version', { description: 'The version of its code.' }),
      description: t.exposeString('description', { description: 'What it says that it does.' }),
      source: t.exposeString('source', { description: 'Its entry in the config, or "bundled".' }),
      requires: t.exposeStringList('requires', { nullable: false, description: 'The plugins that it needs.' }),
      requiredBy: t.exposeStringList('requiredBy', { nullable: false, description: 'The plugins that need it.' }),
      problem: t.exposeString('problem', {
        description: 'Why it does not run, or could not be activated as things are, or what its setup got wrong.',
      }),
    }),
  });

  kit.builder.queryField('pressgatePlugins', (t) =>
    t.field({
      type: [plugin],
      description: 'Every plugin, for those who may activate them.',
      resolve: (_root, _args, scope) => listPlugins(scope),
    }),
  );
  for (const [name, change, description] of CHANGES) {
    defineMutation(kit, name, {
      description,
      input: (t) => ({ slug: t.string({ required: true, description: 'Which plugin.' }) }),
      async resolve({ slug }, scope) {
        await change(scope, slug);
        return { slug };
      },
      payload: (t) => ({
        plugin: t.field({
          type: plugin,
          description: 'The plugin as it is now.',
          resolve: async ({ slug }, _args, scope) => (await listPlugins(scope)).find((each) => each.slug === slug),
        }),
      }),
    });
  }
}
