import DataLoader from 'dataloader';
import type { Scope } from './scope.js';

export type Loader<Key, Value> = (scope: Scope, key: Key) => Promise<Value>;
export type Fetch<Key, Value> = (scope: Scope, keys: readonly Key[]) => Promise<readonly Value[]>;

export const keyText = (key: unknown): unknown => (typeof key === 'object' ? JSON.stringify(key) : key);

/**
 * Defines a look-up that each scope batches and remembers. `fetch` gets the keys that were asked for together and
 * returns their values in the same order. Keys that are objects are compared by their JSON.
 */
export function defineLoader<Key, Value>(fetch: Fetch<Key, Value>): Loader<Key, Value> {
  return (scope, key) => {
    let loader = scope.loaders.get(fetch) as DataLoader<Key, Value, unknown> | undefined;
    if (!loader) {
      loader = new DataLoader<Key, Value, unknown>((keys) => fetch(scope, keys), { cacheKeyFn: keyText });
      scope.loaders.set(fetch, loader);
    }
    return loader.load(key);
  };
}

/** For each key in turn, its row if there is one. */
export function oneEach<Key, Row>(
  keys: readonly Key[],
  rows: readonly Row[],
  keyOf: (row: Row) => Key,
): (Row | undefined)[] {
  const byKey = new Map(rows.map((row) => [keyOf(row), row]));
  return keys.map((key) => byKey.get(key));
}

/** For each key in turn, its rows in the order they came. */
export function manyEach<Key, Row>(keys: readonly Key[], rows: readonly Row[], keyOf: (row: Row) => Key): Row[][] {
  const byKey = new Map(keys.map((key): [Key, Row[]] => [key, []]));
  for (const row of rows) byKey.get(keyOf(row))?.push(row);
  return keys.map((key) => byKey.get(key) ?? []);
}
