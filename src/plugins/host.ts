import type { Config } from '../config/config.js';
import type { Sql } from '../db/connect.js';
import { messageOf } from '../errors.js';
import { didYouMean } from '../formats/suggest.js';
import type { Hooks } from '../hooks/hooks.js';
import type { Site } from '../site/site.js';
import { SYSTEM } from '../site/viewer.js';
import { loadSite } from '../store/load-site.js';
import { perApp, type Scope, type Services } from '../store/scope.js';
import { write } from '../store/write.js';
import { NO_CODE, readCatalogue, type Available, type Catalogue } from './catalogue.js';
import { refuseConflicts, withModels, type Contribution } from './contribution.js';
import { inDependencyOrder, unmetRequirement, type Requirements } from './dependencies.js';
import { bringUp, lockStates, needsUpgrade, readStates, type PluginState } from './plugin-state.js';
import { runSetup } from './run-setup.js';

/** Throws if the schema cannot be built for this site with these plugins. */
export type SchemaCheck = (site: Site, contributions: readonly Contribution[]) => Promise<void>;

/** The plugins of one process. */
export interface PluginHost {
  /** Those that run here, in the order they were loaded. */
  readonly loaded: readonly Contribution[];
  /** Why each plugin that should run here does not. */
  readonly failures: ReadonlyMap<string, string>;
  /** Set by the application, since the schema lies above this layer. */
  checkSchema: SchemaCheck;
  catalogue(): Promise<Catalogue & { requirements: Requirements }>;
  /** Runs a plugin's `setup`, and checks that the result could run beside the loaded ones. Changes nothing. */
  prepare(available: Available, sql: Sql): Promise<{ contribution: Contribution; config: Config; site: Site }>;
  /** Loads and unloads plugins until they match the database. Calls take turns. */
  sync(): Promise<void>;
}

export const pluginHost = perApp(createHost);

function createHost(services: Services): PluginHost {
  const { config, log, pool } = services;
  const undo = new Map<string, (() => void)[]>();
  const failures = new Map<string, string>();
  let loaded: Contribution[] = [];
  let catalogue: ReturnType<PluginHost['catalogue']> | undefined;
  let turn = Promise.resolve();
  let started = false;

  async function announce(fire: (scope: Scope, hooks: Hooks<Scope>) => unknown): Promise<void> {
    const scope = services.scope(SYSTEM);
    // A listener that fails has been named in the log, and must not keep the other plugins from loading.
    await Promise.resolve(fire(scope, scope.hooks)).catch(() => undefined);
  }

  async function load(available: Available, state: PluginState | undefined): Promise<void> {
    const { plugin, mustUse } = available;
    const { slug } = plugin;
    const { available: all, requirements } = await host.catalogue();
    const later = mustUse && plugin.requires?.find((required) => all.get(required)?.mustUse === false);
    if (later) throw new Error(`it is must-use and loads first, so ${later}, which it requires, must be must-use too`);
    const unmet = unmetRequirement(slug, requirements, (required) => undo.has(required));
    if (unmet) throw new Error(unmet);
    const { contribution, ...model } = await host.prepare(available, pool);
    const from =
      !state?.active || needsUpgrade(plugin, state)
        ? await write({ ...services.scope(SYSTEM), ...model }, async (tx) => {
            const current = (await lockStates(tx)).get(slug);
            // Another process may have deactivated it meanwhile. That change is on its way, and unloads it.
            return mustUse || current?.active ? bringUp(tx, plugin, current) : undefined;
          })
        : undefined;
    const { hooks } = services.scope(SYSTEM);
    undo.set(
      slug,
      contribution.installers.map((install) => install(services, hooks)),
    );
    loaded = [...loaded, contribution];
    for (const mistake of contribution.mistakes) log.warn({ plugin: slug }, `In the plugin ${slug}: ${mistake}`);
    if (!mustUse) await announce((scope) => hooks.doAction(scope, 'plugin_loaded', slug));
    if (from)
      await announce((scope) => hooks.doAction(scope, 'upgrader_process_complete', { slug, from, to: plugin.version }));
  }

  async function loadEach(slugs: readonly string[], states: ReadonlyMap<string, PluginState>): Promise<void> {
    const { available, requirements } = await host.catalogue();
    for (const slug of inDependencyOrder(slugs, requirements).filter((name) => !undo.has(name))) {
      const found = available.get(slug);
      if (!found) {
        failures.set(slug, NO_CODE);
        const wayOut = `To do without it, run "pressgate plugin deactivate ${slug}"`;
        log.error({ plugin: slug }, `The plugin ${slug} cannot load: ${NO_CODE}. ${wayOut}`);
        continue;
      }
      try {
        await load(found, states.get(slug));
      } catch (err) {
        failures.set(slug, messageOf(err));
        log.error({ err, plugin: slug }, `The plugin ${slug} cannot load: ${messageOf(err)}`);
      }
    }
  }

  async function sync(): Promise<void> {
    const states = await readStates(pool);
    const active = [...states.values()].filter((state) => state.active).map((state) => state.slug);
    if (active.length + undo.size + failures.size + config.mustUsePlugins.length + config.plugins.length === 0) return;
    const { available } = await host.catalogue();
    const mustUse = [...available].filter(([, found]) => found.mustUse).map(([slug]) => slug);
    const before = loaded;

    for (const { slug } of loaded
      .toReversed()
      .filter((each) => !mustUse.includes(each.slug) && !active.includes(each.slug))) {
      undo
        .get(slug)
        ?.reverse()
        .forEach((step) => step());
      undo.delete(slug);
      loaded = loaded.filter((each) => each.slug !== slug);
    }
    failures.clear();
    await loadEach(mustUse, states);
    if (!started) await announce((scope, hooks) => hooks.doAction(scope, 'muplugins_loaded'));
    await loadEach(
      active.filter((slug) => !mustUse.includes(slug)),
      states,
    );
    if (loaded !== before) await announce((scope, hooks) => hooks.doAction(scope, 'plugins_loaded'));
    started = true;
  }

  const host: PluginHost = {
    get loaded() {
      return loaded;
    },
    failures,
    checkSchema: () => Promise.resolve(),
    catalogue: () => (catalogue ??= openCatalogue(services)),
    async prepare({ plugin }, sql) {
      const contribution = await runSetup(plugin, config);
      refuseConflicts(contribution, loaded);
      const together = [...loaded, contribution];
      const merged = withModels(config, together);
      const site = await loadSite(sql, merged);
      const shapesSchema =
        contribution.schemaParts.length > 0 ||
        Object.values(contribution.model).some((part) => Object.keys(part).length > 0);
      if (shapesSchema) await host.checkSchema(site, together);
      return { contribution, config: merged, site };
    },
    sync: () => (turn = turn.then(sync, sync)),
  };
  return host;
}

async function openCatalogue({ config, log }: Services): ReturnType<PluginHost['catalogue']> {
  const { available, unreadable } = await readCatalogue(config);
  for (const [source, why] of unreadable) log.error({ plugin: source }, `The plugin ${source} cannot load: ${why}`);
  // The settings of a plugin that could not be read are no second mistake.
  const strays = unreadable.size > 0 ? [] : Object.keys(config.pluginSettings).filter((slug) => !available.has(slug));
  for (const slug of strays)
    log.warn(`pluginSettings.${slug} belongs to no plugin.${didYouMean(slug, available.keys())}`);
  const requirements = new Map([...available].map(([slug, { plugin }]) => [slug, plugin.requires ?? []]));
  return { available, unreadable, requirements };
}
