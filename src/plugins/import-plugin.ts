import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import validVersion from 'semver/functions/valid.js';
import { z } from 'zod';
import { parseSettings } from '../config/parse-settings.js';
import { messageOf, systemCode } from '../errors.js';
import { inTime } from './in-time.js';
import type { Plugin } from './plugin.js';

export const BUNDLED = ['seo', 'webhooks'];

const slug = z.string().regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'must be lower-case words joined by hyphens');
const step = z.custom((value) => typeof value === 'function', 'must be a function').optional();
const definition = z.strictObject({
  slug,
  version: z.string().refine((text) => validVersion(text) !== null, 'must be a semantic version, such as "1.0.0"'),
  description: z.string().optional(),
  requires: z.array(slug).optional(),
  ...{ setup: step, activate: step, deactivate: step, uninstall: step, upgrade: step },
});

/** The plugin that an entry of the config names. An error says what is wrong with it, as the rest of a sentence. */
export async function importPlugin(source: string, configDir: string): Promise<Plugin> {
  const { default: plugin } = (await inTime('importing it', importSource(source, configDir))) as { default?: Plugin };
  if (!plugin) throw new Error('it has no default export. Write "export default definePlugin({ … })"');
  parseSettings(
    definition,
    plugin,
    (problems) => new Error(`its default export is not a plugin: ${problems.join('; ')}`),
  );
  return plugin;
}

async function importSource(source: string, configDir: string): Promise<unknown> {
  if (source.startsWith('pressgate:')) {
    const name = source.slice('pressgate:'.length);
    if (!BUNDLED.includes(name)) throw new Error(`no such plugin is bundled. These are: ${BUNDLED.join(', ')}`);
    return import(`../bundled-plugins/${name}/index.js`);
  }
  const from = pathToFileURL(path.join(configDir, 'pressgate.config.json')).href;
  const isPath = source.startsWith('.') || path.isAbsolute(source);
  const url = isPath ? locateFile(path.resolve(configDir, source), from) : await locatePackage(source, configDir, from);
  return import(url).catch((error: unknown) => {
    throw new Error(`${messageOf(error)}${remedyFor(error, url)}`, { cause: error });
  });
}

function locateFile(target: string, from: string): string {
  if (!fs.existsSync(target)) throw new Error(`${target} does not exist`);
  const module = path.join(target, 'index.mjs');
  try {
    return pathToFileURL(fs.existsSync(module) ? module : createRequire(from).resolve(target)).href;
  } catch (error) {
    if (systemCode(error) !== 'MODULE_NOT_FOUND') throw error;
    const wanted = 'no index.mjs, no index.js, and no package.json whose "main" exists';
    throw new Error(`${target} has ${wanted}. TypeScript must be compiled first`, { cause: error });
  }
}

async function locatePackage(name: string, configDir: string, from: string): Promise<string> {
  const { resolve } = await import('import-meta-resolve');
  try {
    return resolve(name, from);
  } catch (error) {
    if (systemCode(error) !== 'ERR_MODULE_NOT_FOUND') throw error;
    const remedy = fs.existsSync(path.join(configDir, name))
      ? `For the path, write "./${name}"`
      : `Run "npm install" for it in ${configDir}`;
    throw new Error(`no package of that name is installed. ${remedy}`, { cause: error });
  }
}

function remedyFor(error: unknown, url: string): string {
  const file = url.startsWith('file:') ? fileURLToPath(url) : url;
  // Node.js tells the place of a module's syntax error only when it is the one to report it.
  if (error instanceof SyntaxError) return `. "node ${file}" shows where`;
  const missing = /^Cannot find package '(.+?)'/.exec(messageOf(error))?.[1];
  if (!missing) return '';
  const installable = missing === 'pressgate' ? path.join(import.meta.dirname, '../..') : missing;
  return `. Run "npm install ${installable}" in the plugin's folder, or in one above it`;
}
