import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import semver from 'semver';
import { z } from 'zod';
import type { Config } from '../config/config.js';
import { messageOf } from '../errors.js';
import { inTime } from './in-time.js';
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

const BUNDLED = ['seo', 'webhooks'];
const importBundled = (name: string): Promise<unknown> => import(`../bundled-plugins/${name}/index.js`);

const slug = z.string().regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'must be lower-case words joined by hyphens');
const step = z.custom((value) => typeof value === 'function', 'must be a function').optional();
const definition = z.strictObject({
  slug,
  version: z.string().refine((text) => semver.valid(text) !== null, 'must be a semantic version, such as "1.0.0"'),
  description: z.string().optional(),
  requires: z.array(slug).optional(),
  ...{ setup: step, activate: step, deactivate: step, uninstall: step, upgrade: step },
});

/** Imports every plugin's code. Only the config can name code: nothing in the database or a request does. */
export async function readCatalogue(config: Config): Promise<Catalogue> {
  const available = new Map<string, Available>();
  const unreadable = new Map<string, string>();

  async function add(source: string, mustUse: boolean, load: () => Promise<unknown>): Promise<void> {
    try {
      const { default: plugin } = (await inTime('importing it', load())) as { default?: Plugin };
      const { error } = definition.safeParse(plugin);
      if (!plugin || error) throw new Error(`its default export is not a plugin: ${error && z.prettifyError(error)}`);
      const other = available.get(plugin.slug);
      if (other && source !== 'bundled')
        throw new Error(`its slug "${plugin.slug}" is already that of ${other.source}`);
      if (!other) available.set(plugin.slug, { plugin, source, mustUse });
    } catch (error) {
      unreadable.set(source, messageOf(error));
    }
  }

  for (const source of new Set([...config.mustUsePlugins, ...config.plugins])) {
    await add(source, config.mustUsePlugins.includes(source), async () => {
      const bundled = BUNDLED.find((name) => source === `pressgate:${name}`);
      return bundled ? importBundled(bundled) : import(await locate(source, config.configDir));
    });
  }
  // Last, so that a later release can bundle a plugin under a slug that a site already uses.
  for (const name of BUNDLED) await add('bundled', false, () => importBundled(name));
  return { available, unreadable };
}

async function locate(source: string, configDir: string): Promise<string> {
  const from = pathToFileURL(path.join(configDir, 'pressgate.config.json')).href;
  if (!source.startsWith('.') && !path.isAbsolute(source))
    return (await import('import-meta-resolve')).resolve(source, from);
  const target = path.resolve(configDir, source);
  if (!fs.existsSync(target)) throw new Error(`${target} does not exist`);
  const module = path.join(target, 'index.mjs');
  return pathToFileURL(fs.existsSync(module) ? module : createRequire(from).resolve(target)).href;
}
