import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../log.js';
import type { Pool, Sql } from './connect.js';
import type { OwnerKind, Post } from './rows.js';

export type ChangeAction = 'created' | 'updated' | 'deleted';

/** What decided who could see a post before a write. */
export type PostBefore = Pick<Post, 'type' | 'status' | 'authorId' | 'parentId'>;

export interface RowChange {
  kind: OwnerKind;
  id: number;
  action: ChangeAction;
  /** A post's type, a term's taxonomy. */
  type?: string;
  /** For a post that was deleted, or whose readers may have changed. */
  before?: PostBefore;
  /** For a term that only gained or lost posts: how its count changes. */
  countBy?: number;
}

/**
 * One thing that a committed write did. `site` means that anything may have changed, as after an import. A plugin is
 * `created` when it is activated, `updated` when it stores a value, and `deleted` when it is deactivated or deleted.
 */
export type Change = RowChange | { kind: 'option' | 'plugin'; id: string; action: ChangeAction } | { kind: 'site' };

export type ChangeListener = (changes: readonly Change[]) => unknown;

/** Carries each write's changes to the listeners of every process. */
export interface ChangeFeed {
  /**
   * A number that stays the same for as long as nothing is written, so what was read under it still holds.
   * Undefined while that cannot be known: listeners are still at work, or other processes' writes could be missed.
   */
  readonly version: number | undefined;
  /** False while other processes' writes could be missed. */
  readonly connected: boolean;
  /**
   * Listeners run in the order they were added. One that throws is told that anything may have changed, again and
   * again until it succeeds. Returns the function that removes this one.
   */
  subscribe(listener: ChangeListener): () => void;
  /** Tells the other processes, if and when the transaction commits. */
  announce(transaction: Sql, changes: readonly Change[]): Promise<void>;
  /** Tells this process's listeners, and waits for them. */
  deliver(changes: readonly Change[]): Promise<void>;
  /** For a write that was announced and whose commit got no answer, so that it may or may not have happened. */
  doubt(): void;
}

const CHANNEL = 'pressgate_changes';
const MAX_PAYLOAD_BYTES = 7900; // PostgreSQL refuses 8,000
const ANYTHING: readonly Change[] = [{ kind: 'site' }];
const LONGEST_WAIT_MS = 30_000;

export async function openChangeFeed(pool: Pool, log: Log, closed: AbortSignal): Promise<ChangeFeed> {
  let origin = randomUUID();
  const listeners = new Set<ChangeListener>();
  /** The listeners that have missed a change, with how many times. */
  const behind = new Map<ChangeListener, number>();
  let connected = false;
  let version = 0;
  let delivering = 0;

  async function deliver(changes: readonly Change[]): Promise<void> {
    delivering++;
    for (const listener of listeners) {
      try {
        await listener(changes);
      } catch (err) {
        log.error({ err }, 'A change listener failed; nothing is cached until it has caught up');
        const missed = behind.get(listener) ?? 0;
        behind.set(listener, missed + 1);
        if (missed === 0) void catchUp(listener);
      }
    }
    delivering--;
    version++;
  }

  async function catchUp(listener: ChangeListener): Promise<void> {
    for (let wait = 250; ; wait = Math.min(2 * wait, LONGEST_WAIT_MS)) {
      await sleep(wait, undefined, { ref: false });
      if (closed.aborted || !listeners.has(listener)) break;
      const missed = behind.get(listener);
      try {
        await listener(ANYTHING);
        if (behind.get(listener) === missed) break;
      } catch (err) {
        log.warn({ err }, 'A change listener failed again');
      }
    }
    behind.delete(listener);
    version++;
  }

  await pool.listen(
    CHANNEL,
    (payload) => {
      if (!payload.startsWith(origin)) void deliver(unpack(payload.slice(origin.length)));
    },
    () => {
      // Whatever was announced while the connection was down is lost, so everything counts as changed.
      connected = true;
      void deliver(ANYTHING);
    },
    (err) => {
      if (connected) log.warn({ err }, 'Lost the connection for notifications; nothing is cached until it is back');
      connected = false;
    },
  );

  return {
    get version() {
      return connected && delivering === 0 && behind.size === 0 ? version : undefined;
    },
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
    doubt() {
      // Its notification has either been passed over as our own, or will now be taken for another process's.
      origin = randomUUID();
      void deliver(ANYTHING);
    },
  };
}

/** JSON arrays of the changes, each small enough for one notification. */
function pack(changes: readonly Change[]): string[] {
  const whole = JSON.stringify(changes);
  if (Buffer.byteLength(whole) <= MAX_PAYLOAD_BYTES) return [whole];
  if (changes.length === 1) return pack(ANYTHING);
  const half = Math.ceil(changes.length / 2);
  return [...pack(changes.slice(0, half)), ...pack(changes.slice(half))];
}

/** A notification in any other form, such as a bare NOTIFY after an edit by hand, says that anything may have changed. */
function unpack(text: string): readonly Change[] {
  try {
    const changes: unknown = JSON.parse(text);
    return Array.isArray(changes) ? (changes as Change[]) : ANYTHING;
  } catch {
    return ANYTHING;
  }
}
