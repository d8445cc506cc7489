import type { Pressgate, PressgateOptions } from './create-pressgate.js';
import type { Plugin } from './plugins/plugin.js';

export type { Pressgate, PressgateConfig, PressgateOptions } from './create-pressgate.js';
export type { PostInput } from './content/write/post-input.js';
export type { Change } from './db/changes.js';
export type { Comment, Post, Term, User } from './db/rows.js';
export { PressgateError, type ErrorCode } from './errors.js';
export type { Actions, Filters } from './hooks/catalogue.js';
export type { Mail } from './hooks/catalogue/users.js';
export type { PluginContext, PluginImage } from './plugins/plugin-context.js';
export type { PluginStore } from './plugins/plugin-store.js';
export type { Plugin, PluginApi, PluginJob, PluginRoute, PluginSchemaBuilder } from './plugins/plugin.js';
export type { PostType } from './site/post-types.js';
export type { Taxonomy } from './site/taxonomies.js';

/** Opens and migrates the database, and returns handlers to mount in another server. */
export async function createPressgate(options: PressgateOptions = {}): Promise<Pressgate> {
  // Every plugin imports this file, and a command should not load the whole server for that.
  return (await import('./create-pressgate.js')).createPressgate(options);
}

/** Gives a plugin's definition its types. Export the result as the module's default. */
export const definePlugin = (plugin: Plugin): Plugin => plugin;
