import type { Cleanup } from '../cleanup.js';
import type { Config } from '../config/config.js';
import type { ChangeFeed } from '../db/changes.js';
import type { Pool, Sql } from '../db/connect.js';
import type { Hooks } from '../hooks/hooks.js';
import type { Log } from '../log.js';
import type { Site } from '../site/site.js';
import type { Viewer } from '../site/viewer.js';
import type { Storage } from '../storage/storage.js';
import type { Derivation } from './derivation.js';

/** What lives as long as the application. */
export interface Services {
  readonly config: Config;
  readonly log: Log;
  /** The primary database. Statements go through a scope's `sql`, and writes through `write`. */
  readonly pool: Pool;
  /** Where a visitor's reads may go at this moment: a replica that has caught up, or else the primary. */
  readonly reader: () => Pool;
  readonly storage: Storage;
  readonly changes: ChangeFeed;
  readonly derivations: readonly Derivation[];
  /** The same in every process of an installation. Derive one key from it for each purpose. */
  readonly secret: string;
  readonly cleanup: Cleanup;
  /** Aborts when the application begins to stop, so that what would never end by itself can. */
  readonly stopping: AbortSignal;
  /** Begins one request, command, job or event, on the site as it is now. */
  scope(viewer: Viewer): Scope;
}

/** What one request, command or job works with. */
export interface Scope {
  readonly services: Services;
  readonly config: Config;
  readonly log: Log;
  readonly hooks: Hooks<Scope>;
  readonly viewer: Viewer;
  /** Replaced when a write through this scope changes an option. */
  site: Site;
  /** Replaced by the primary once this scope has written. */
  sql: Sql;
  /** This scope's data loaders, by their definition. A write empties it. */
  readonly loaders: Map<unknown, unknown>;
  /** Until when, in epoch milliseconds, the answer holds if nothing is written. See `expireAnswer`. */
  readonly answer: { holdsUntil: number };
}

/** Says that the answer depends on the clock or on chance: it may be cached until `at`, by default not at all. */
export function expireAnswer({ answer }: Scope, at = new Date(0)): void {
  answer.holdsUntil = Math.min(answer.holdsUntil, at.getTime());
}

/** The same request or transaction, acting for someone else. What one viewer loaded is never shown to the other. */
export const actingAs = <Given extends Scope>(scope: Given, viewer: Viewer): Given => ({
  ...scope,
  viewer,
  loaders: new Map(),
});

/** Defines something made once for each application, on first use: a cache, a queue, a mail transport. */
export function perApp<Resource>(create: (services: Services) => Resource): (services: Services) => Resource {
  const made = new WeakMap<Services, Resource>();
  return (services) => {
    if (!made.has(services)) made.set(services, create(services));
    return made.get(services) as Resource;
  };
}
