import { LRUCache } from 'lru-cache';
import type { ChangeFeed } from '../../db/changes.js';
import type { Reply } from './reply.js';

export interface Computed {
  readonly reply: Reply;
  /** Epoch milliseconds. */
  readonly holdsUntil: number;
}

/** Visitors' replies, each good only while nothing has been written since its request began. */
export interface ResponseCache {
  get(key: string): Reply | undefined;
  /** Resolves when the same request, already under way, is done. Undefined if there is none. */
  pending(key: string): Promise<unknown> | undefined;
  /** Keeps what `computing` gives, if it still holds by then. `version` is the feed's from before anything was read. */
  fill(key: string, version: number, computing: Promise<Computed | undefined>): void;
}

const OVERHEAD_BYTES = 1000;

export function createResponseCache(feed: ChangeFeed, maxBytes: number): ResponseCache {
  const entries = new LRUCache<string, Computed & { version: number }>({
    maxSize: maxBytes,
    maxEntrySize: Math.ceil(maxBytes / 16),
    sizeCalculation: ({ reply }, key) => reply.body.length + 2 * key.length + OVERHEAD_BYTES,
  });
  const flights = new Map<string, Promise<unknown>>();
  // Any write may put a post into any list, so there is no telling which replies it leaves true.
  feed.subscribe(() => entries.clear());

  return {
    get(key) {
      const entry = entries.get(key);
      return entry && entry.version === feed.version && entry.holdsUntil > Date.now() ? entry.reply : undefined;
    },
    pending: (key) => flights.get(key),
    fill(key, version, computing) {
      const flight = computing
        .then((computed) => {
          if (computed && version === feed.version) entries.set(key, { ...computed, version });
        })
        .catch(() => undefined) // whoever asked gets the error
        .finally(() => flights.get(key) === flight && flights.delete(key));
      flights.set(key, flight);
    },
  };
}
