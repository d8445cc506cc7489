import { messageOf, notFound, PressgateError } from '../errors.js';
import { didYouMean } from '../formats/suggest.js';
import { requireCapability } from '../site/viewer.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';
import { callPlugin } from './attribute.js';
import { NO_CODE, type Available } from './catalogue.js';
import { dependentsOf, unmetRequirement, type Requirements } from './dependencies.js';
import { pluginHost } from './host.js';
import { bringUp, lockStates, type PluginState } from './plugin-state.js';

interface Situation {
  /** Undefined for a plugin that has stored state, but whose code is gone. */
  readonly found: Available | undefined;
  readonly states: ReadonlyMap<string, PluginState>;
  readonly requirements: Requirements;
}

/** Activating an active plugin changes nothing. When this returns, the plugin runs here, and is reaching the other processes. */
export function activatePlugin(scope: Scope, slug: string): Promise<void> {
  return change(scope, slug, 'activate', async (tx, { found, states, requirements }) => {
    const host = pluginHost(tx.services);
    const failure = host.failures.get(slug);
    if (failure) throw new Error(`it should be running already, and could not load: ${failure}`);
    if (states.get(slug)?.active) return;
    if (!found) throw new Error(NO_CODE);
    const unmet = unmetRequirement(
      slug,
      requirements,
      (required) => Boolean(states.get(required)?.active) && !host.failures.has(required),
    );
    if (unmet) throw new Error(unmet);
    const { config, site } = await host.prepare(found, tx.sql);

    await tx.hooks.doAction(tx, 'activate_plugin', slug);
    const from = await bringUp({ ...tx, config, site }, found.plugin, states.get(slug));
    if (from) await tx.hooks.doAction(tx, 'upgrader_process_complete', { slug, from, to: found.plugin.version });
    await tx.hooks.doAction(tx, 'activated_plugin', slug);
  });
}

export function deactivatePlugin(scope: Scope, slug: string): Promise<void> {
  return change(scope, slug, 'deactivate', async (tx, { found, states, requirements }) => {
    if (found?.mustUse) throw new Error('it is must-use. Take it out of mustUsePlugins first');
    if (!states.get(slug)?.active) return;
    const dependents = dependentsOf(slug, requirements).filter((other) => states.get(other)?.active);
    if (dependents.length > 0) throw new Error(`it is required by ${dependents.join(', ')}. Deactivate those first`);

    await tx.hooks.doAction(tx, 'deactivate_plugin', slug);
    // A plugin that could not load must not be able to stand in the way of its own removal.
    if (!pluginHost(tx.services).failures.has(slug))
      await callPlugin(tx, slug, 'deactivate', (context) => found?.plugin.deactivate?.(context));
    await tx.sql`update plugins set active = false where slug = ${slug}`;
    await tx.hooks.doAction(tx, 'deactivated_plugin', slug);
  });
}

/** Runs the plugin's `uninstall`, and deletes what it stored. Its code stays where it is. */
export function deletePlugin(scope: Scope, slug: string): Promise<void> {
  return change(scope, slug, 'delete', async (tx, { found, states, requirements }) => {
    if (found?.mustUse) throw new Error('it is must-use. Take it out of mustUsePlugins first');
    if (states.get(slug)?.active) throw new Error('it is active. Deactivate it first');
    const dependents = dependentsOf(slug, requirements).filter((other) => states.has(other));
    if (dependents.length > 0) throw new Error(`it is required by ${dependents.join(', ')}. Delete those first`);
    if (!states.has(slug)) return;

    await tx.hooks.doAction(tx, 'pre_uninstall_plugin', slug);
    await callPlugin(tx, slug, 'uninstall', (context) => found?.plugin.uninstall?.(context));
    await tx.hooks.doAction(tx, 'delete_plugin', slug);
    await tx.sql`delete from plugin_data where slug = ${slug}`;
    await tx.sql`delete from plugins where slug = ${slug}`;
    await tx.hooks.doAction(tx, 'deleted_plugin', slug);
  });
}

async function change(
  scope: Scope,
  slug: string,
  verb: string,
  work: (tx: Writer, situation: Situation) => Promise<void>,
): Promise<void> {
  requireCapability(scope.viewer, verb === 'delete' ? 'delete_plugins' : 'activate_plugins', `${verb} plugins`);
  const { available, unreadable, requirements } = await pluginHost(scope.services).catalogue();
  await write(scope, async (tx) => {
    const states = await lockStates(tx);
    if (!available.has(slug) && !states.has(slug)) {
      const hint =
        unreadable.size > 0
          ? `It may be in ${[...unreadable.keys()].join(' or ')}, which could not be read: "pressgate plugin list" says why.`
          : `A plugin's code is named under "plugins" in the config.`;
      throw notFound(`There is no plugin "${slug}".${didYouMean(slug, available.keys())} ${hint}`);
    }
    try {
      await work(tx, { found: available.get(slug), states, requirements });
    } catch (error) {
      // Whoever may manage plugins may also read why one of them failed.
      throw new PressgateError(
        'CONFLICT',
        `Cannot ${verb} ${slug}: ${messageOf(error).replace(/\.?$/, '.')}`,
        {},
        { cause: error },
      );
    }
    tx.record({ kind: 'plugin', id: slug, action: verb === 'activate' ? 'created' : 'deleted' });
  });
}
