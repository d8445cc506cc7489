import type { Change } from '../../db/changes.js';

export interface PluginActions {
  /** A plugin is about to be activated. Its own `activate` runs next. */
  activate_plugin: [slug: string];
  /** A plugin was activated. */
  activated_plugin: [slug: string];
  /** A plugin is about to be deactivated. Its own `deactivate` runs next. */
  deactivate_plugin: [slug: string];
  /** A plugin was deactivated. */
  deactivated_plugin: [slug: string];
  /** A plugin's own `uninstall` is about to run. */
  pre_uninstall_plugin: [slug: string];
  /** A plugin's stored data is about to be deleted. */
  delete_plugin: [slug: string];
  /** A plugin's stored data was deleted. */
  deleted_plugin: [slug: string];
  /** This process has loaded the must-use plugins, and no others yet. */
  muplugins_loaded: [];
  /** This process has loaded a plugin that is not must-use. */
  plugin_loaded: [slug: string];
  /** This process has loaded all plugins, at its start or after the set of active ones changed. */
  plugins_loaded: [];
  /** A plugin's data was brought up to a newer version of its code. */
  upgrader_process_complete: [upgrade: { readonly slug: string; readonly from: string; readonly to: string }];
  /** A write or an import is about to commit these changes. A job that is queued now exists only if it does. */
  pressgate_changes: [changes: readonly Change[]];
}
