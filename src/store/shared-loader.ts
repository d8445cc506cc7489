import DataLoader from 'dataloader';
import type { Sql } from '../db/connect.js';
import { VISITOR } from '../site/viewer.js';
import { defineLoader, keyText, type Fetch, type Loader } from './loader.js';
import { perApp, type Scope } from './scope.js';
import { isWriter } from './write.js';

interface Batch<Key, Value> {
  readonly site: Scope['site'];
  readonly loader: DataLoader<Key, Value, unknown>;
}

/**
 * As `defineLoader`, but visitors whose requests are under way together share one statement, since sending one costs
 * more than a few more rows do. It is sent after the last of them asked, so nobody gets an older answer than their own
 * would have been. `fetch` must be quick, must not fail for any key, and what it returns must not be changed.
 */
export function defineSharedLoader<Key, Value>(fetch: Fetch<Key, Value>): Loader<Key, Value> {
  const loadAlone = defineLoader(fetch);
  const gathering = perApp(() => new Map<Sql, Batch<Key, Value>>());

  function batchFor(scope: Scope): Batch<Key, Value> {
    const open = gathering(scope.services);
    const { sql, site } = scope;
    let batch = open.get(sql);
    if (batch?.site === site) return batch;
    const loader = new DataLoader<Key, Value, unknown>(
      (keys) => {
        if (open.get(sql) === batch) open.delete(sql);
        // The request that opened the batch may have signed in since.
        return fetch({ ...scope, viewer: VISITOR, sql, site, loaders: new Map() }, keys);
      },
      { cacheKeyFn: keyText, batchScheduleFn: setImmediate },
    );
    open.set(sql, (batch = { site, loader }));
    return batch;
  }

  const load: Loader<Key, Value> = (scope, key) => {
    // An ID that is no bigint, as a plugin may give, would fail the statement for everyone.
    const isOdd = (typeof key !== 'object' || key === null) && !Number.isSafeInteger(key);
    if (scope.viewer !== VISITOR || isWriter(scope) || isOdd) return loadAlone(scope, key);
    let known = scope.loaders.get(load) as Map<unknown, Promise<Value>> | undefined;
    if (!known) scope.loaders.set(load, (known = new Map<unknown, Promise<Value>>()));
    const text = keyText(key);
    let value = known.get(text);
    if (!value) known.set(text, (value = batchFor(scope).loader.load(key)));
    return value;
  };
  return load;
}
