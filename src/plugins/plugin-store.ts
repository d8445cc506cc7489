import { defineLoader, oneEach } from '../store/loader.js';
import type { Scope } from '../store/scope.js';
import { write, type Writer } from '../store/write.js';

/** A plugin's own JSON values. They outlast deactivation and imports, and go when the plugin is deleted. */
export interface PluginStore {
  get<Value = unknown>(key: string): Promise<Value | undefined>;
  /** Undefined removes the key. */
  set(key: string, value: unknown): Promise<void>;
  /** The entries whose keys start with `prefix`, in the order of their keys. */
  list<Value = unknown>(prefix?: string): Promise<Map<string, Value>>;
  /** The same, and removes them. Of two callers at once, only one gets an entry. */
  take<Value = unknown>(prefix: string): Promise<Map<string, Value>>;
}

interface Entry<Value> {
  key: string;
  value: Value;
}

const toMap = <Value>(rows: readonly Entry<Value>[]): Map<string, Value> =>
  new Map(rows.toSorted((a, b) => (a.key < b.key ? -1 : 1)).map(({ key, value }) => [key, value]));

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
    list: async <Value>(prefix = '') =>
      toMap(
        await scope.sql<Entry<Value>[]>`
        select key, value from plugin_data where slug = ${slug} and starts_with(key, ${prefix})`,
      ),
    take: <Value>(prefix: string) =>
      write(scope, async (tx) => {
        const rows = await tx.sql<Entry<Value>[]>`
          delete from plugin_data where slug = ${slug} and starts_with(key, ${prefix}) returning key, value`;
        if (rows.length > 0) tx.record({ kind: 'plugin', id: slug, action: 'updated' });
        return toMap(rows);
      }),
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
