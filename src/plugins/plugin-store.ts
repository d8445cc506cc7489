import { defineLoader, oneEach } from '../store/loader.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';

/** A plugin's own JSON values. They outlast deactivation and imports, and go when the plugin is deleted. */
export interface PluginStore {
  get<Value = unknown>(key: string): Promise<Value | undefined>;
  /** Undefined removes the key. */
  set(key: string, value: unknown): Promise<void>;
}

const loadValue = defineLoader(async ({ sql }, wanted: readonly (readonly [slug: string, key: string])[]) => {
  const rows = await sql<{ slug: string; key: string; value: unknown }[]>`
    select slug, key, value from plugin_data
    join unnest(${wanted.map(([slug]) => slug)}::text[], ${wanted.map(([, key]) => key)}::text[]) as wanted (slug, key) using (slug, key)`;
  const names = wanted.map(([slug, key]) => `${slug}/${key}`);
  return oneEach(names, rows, ({ slug, key }) => `${slug}/${key}`).map((row) => row?.value);
});

export function pluginStore(scope: Scope, slug: string): PluginStore {
  return {
    get: async <Value>(key: string) => (await loadValue(scope, [slug, key])) as Value | undefined,
    set: (key, value) => write(scope, (tx) => setValue(tx, slug, key, value)),
  };
}

async function setValue(tx: Writer, slug: string, key: string, value: unknown): Promise<void> {
  if (value === undefined) {
    await tx.sql`delete from plugin_data where slug = ${slug} and key = ${key}`;
  } else {
    await tx.sql`
      insert into plugin_data (slug, key, value) values (${slug}, ${key}, ${JSON.stringify(value)}::text::jsonb)
      on conflict (slug, key) do update set value = excluded.value`;
  }
  tx.record({ kind: 'plugin', id: slug, action: 'updated' });
}
