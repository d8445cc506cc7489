import type { Config } from '../config/config.js';
import { messageOf } from '../errors.js';
import { BUNDLED, importPlugin } from './import-plugin.js';
import type { Plugin } from './plugin.js';

/** A plugin whose code is here, whether or not it is active. */
export interface Available {
  readonly plugin: Plugin;
  /** As the config names it, or `bundled`. */
  readonly source: string;
  readonly mustUse: boolean;
}

export interface Catalogue {
  readonly available: ReadonlyMap<string, Available>;
  /** Why each entry of the config that gave no plugin did not. */
  readonly unreadable: ReadonlyMap<string, string>;
}

/** The problem of a plugin that has stored state and no code. */
export const NO_CODE = 'the config names no code for it. Add it to "plugins" and restart';

/** Imports every plugin's code. Only the config can name code: nothing in the database or a request does. */
export async function readCatalogue(config: Config): Promise<Catalogue> {
  const available = new Map<string, Available>();
  const unreadable = new Map<string, string>();

  async function add(source: string, mustUse: boolean, entry = source): Promise<void> {
    try {
      const plugin = await importPlugin(entry, config.configDir);
      const other = available.get(plugin.slug);
      if (other && source !== 'bundled')
        throw new Error(`its slug "${plugin.slug}" is already that of ${other.source}`);
      if (!other) available.set(plugin.slug, { plugin, source, mustUse });
    } catch (error) {
      unreadable.set(source, messageOf(error));
    }
  }

  for (const source of new Set([...config.mustUsePlugins, ...config.plugins])) {
    await add(source, config.mustUsePlugins.includes(source));
  }
  // Last, so that a later release can bundle a plugin under a slug that a site already uses.
  for (const name of BUNDLED) await add('bundled', false, `pressgate:${name}`);
  return { available, unreadable };
}
