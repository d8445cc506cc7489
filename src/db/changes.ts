import { randomUUID } from 'node:crypto';
import type { Log } from '../log.js';
import type { Pool, Sql } from './connect.js';
import type { OwnerKind } from './rows.js';

export type ChangeAction = 'created' | 'updated' | 'deleted';

/** One thing that a committed write did. `site` means that anything may have changed, as after an import. */
export type Change =
  | { kind: OwnerKind; id: number; action: ChangeAction; /** A post's type, a term's taxonomy. */ type?: string }
  | { kind: 'option'; id: string; action: ChangeAction }
  | { kind: 'site' };

export type ChangeListener = (changes: readonly Change[]) => unknown;

/** Carries each write's changes to the listeners of every process. */
export interface ChangeFeed {
  /** False while other processes' writes could be missed, so that nothing remembered may be trusted. */
  readonly connected: boolean;
  /** Listeners run in the order they were added. Returns the function that removes this one. */
  subscribe(listener: ChangeListener): () => void;
  /** Tells the other processes, if and when the transaction commits. */
  announce(transaction: Sql, changes: readonly Change[]): Promise<void>;
  /** Tells this process's listeners, and waits for them. */
  deliver(changes: readonly Change[]): Promise<void>;
}

const CHANNEL = 'pressgate_changes';
const MAX_PAYLOAD_BYTES = 7900; // PostgreSQL refuses 8,000

export async function openChangeFeed(pool: Pool, log: Log): Promise<ChangeFeed> {
  const origin = randomUUID();
  const listeners = new Set<ChangeListener>();
  let connected = false;

  async function deliver(changes: readonly Change[]): Promise<void> {
    for (const listener of listeners) {
      try {
        await listener(changes);
      } catch (err) {
        log.error({ err }, 'A change listener failed');
      }
    }
  }

  await pool.listen(
    CHANNEL,
    (payload) => {
      if (!payload.startsWith(origin)) void deliver(JSON.parse(payload.slice(origin.length)) as Change[]);
    },
    // Whatever was announced while the connection was down is lost, so everything counts as changed.
    () => void deliver([{ kind: 'site' }]).then(() => (connected = true)),
    () => (connected = false),
  );

  return {
    get connected() {
      return connected;
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => void listeners.delete(listener);
    },
    async announce(transaction, changes) {
      const payloads = pack(changes).map((list) => origin + list);
      await transaction`select pg_notify(${CHANNEL}, payload) from unnest(${payloads}::text[]) as payload`;
    },
    deliver,
  };
}

/** JSON arrays of the changes, each small enough for one notification. */
function pack(changes: readonly Change[]): string[] {
  const whole = JSON.stringify(changes);
  if (Buffer.byteLength(whole) <= MAX_PAYLOAD_BYTES) return [whole];
  if (changes.length === 1) return pack([{ kind: 'site' }]);
  const half = Math.ceil(changes.length / 2);
  return [...pack(changes.slice(0, half)), ...pack(changes.slice(half))];
}
