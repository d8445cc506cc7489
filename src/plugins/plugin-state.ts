import isNewer from 'semver/functions/gt.js';
import type { Sql } from '../db/connect.js';
import type { Writer } from '../store/write.js';
import { callPlugin } from './attribute.js';
import type { Plugin } from './plugin.js';

export interface PluginState {
  readonly slug: string;
  readonly active: boolean;
  readonly version: string;
}

export async function readStates(sql: Sql): Promise<Map<string, PluginState>> {
  const rows = await sql<PluginState[]>`select slug, active, version from plugins order by slug`;
  return new Map(rows.map((row) => [row.slug, row]));
}

/** The states, which no other process can change until the commit. */
export async function lockStates({ sql }: Writer): Promise<Map<string, PluginState>> {
  await sql`select pg_advisory_xact_lock(hashtext('pressgate:plugins'))`;
  return readStates(sql);
}

/** Code that is older than the data, as on a server that a rolling release has not reached, leaves it alone. */
export const needsUpgrade = (plugin: Plugin, state: PluginState | undefined): boolean =>
  state !== undefined && isNewer(plugin.version, state.version);

/** Runs whichever of the plugin's `upgrade` and `activate` its stored state calls for. Returns the version upgraded from. */
export async function bringUp(tx: Writer, plugin: Plugin, state: PluginState | undefined): Promise<string | undefined> {
  const { slug } = plugin;
  const from = needsUpgrade(plugin, state) ? state?.version : undefined;
  if (from) await callPlugin(tx, slug, 'upgrade', (context) => plugin.upgrade?.(context, from));
  if (!state?.active) await callPlugin(tx, slug, 'activate', (context) => plugin.activate?.(context));
  await tx.sql`
    insert into plugins (slug, active, version) values (${slug}, true, ${from || !state ? plugin.version : state.version})
    on conflict (slug) do update set active = true, version = excluded.version`;
  return from;
}
