import type { Log } from '../log.js';
import type { ChangeFeed } from './changes.js';
import { only, type Pool } from './connect.js';

export interface Replica {
  /** The replica while it is known to hold every write that this process has heard of, otherwise the primary. */
  reader(): Pool;
  stop(): void;
}

const HEALTH_CHECK_MS = 1000;
const CATCH_UP_MS = 20;

export function watchReplica(primary: Pool, replica: Pool, feed: ChangeFeed, log: Log): Replica {
  let currentAt: number | undefined;
  let target: { version: number; position: string } | undefined;
  let reachable = true;
  let stopped = false;
  let timer: NodeJS.Timeout | undefined;
  let checkedAt = 0;

  const isCurrent = (): boolean => currentAt !== undefined && currentAt === feed.version;

  async function check(): Promise<void> {
    const { version } = feed;
    if (version === undefined) return;
    if (target?.version !== version) {
      const { position } = only(
        await primary<{ position: string }[]>`select pg_current_wal_flush_lsn()::text as position`,
      );
      target = { version, position };
    }
    const { reached } = only(
      await replica<
        { reached: boolean | null }[]
      >`select pg_last_wal_replay_lsn() >= ${target.position}::pg_lsn as reached`,
    );
    if (reached === null) throw new Error('DATABASE_REPLICA_URL does not name a streaming replica');
    currentAt = reached ? version : undefined;
  }

  async function poll(): Promise<void> {
    if ((reachable && !isCurrent()) || Date.now() - checkedAt >= HEALTH_CHECK_MS) {
      checkedAt = Date.now();
      try {
        await check();
        reachable = true;
      } catch (err) {
        if (reachable && !stopped) log.warn({ err }, 'The replica cannot be used; reading from the primary');
        reachable = false;
        currentAt = undefined;
      }
    }
    if (!stopped) timer = setTimeout(() => void poll(), CATCH_UP_MS).unref();
  }
  void poll();

  return {
    reader: () => (isCurrent() ? replica : primary),
    stop() {
      stopped = true;
      clearTimeout(timer);
    },
  };
}
