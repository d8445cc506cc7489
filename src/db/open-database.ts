import type { Cleanup } from '../cleanup.js';
import type { Config } from '../config/config.js';
import { directUrlOf } from '../config/load-config.js';
import type { Log } from '../log.js';
import { openChangeFeed, type ChangeFeed } from './changes.js';
import { connect, createPool, type Pool, type PoolOptions } from './connect.js';
import { claimEmbeddedServer, type EmbeddedServer } from './embedded/shared-server.js';
import { ensureJobSchema } from './migrate-jobs.js';
import { migrate } from './migrate.js';
import { watchReplica } from './replica.js';

export interface Database {
  /** Reaches the primary with no pooler between. */
  readonly directUrl: string;
  readonly pool: Pool;
  readonly changes: ChangeFeed;
  /** Where a visitor's reads go at this moment. */
  readonly reader: () => Pool;
}

export interface DatabaseOptions extends Pick<PoolOptions, 'onStatement' | 'statementSeconds'> {
  /** A command talks to the primary alone. A server also uses the pooler and the replica. */
  serving?: boolean;
}

export async function openDatabase(
  config: Config,
  options: DatabaseOptions,
  log: Log,
  cleanup: Cleanup,
): Promise<Database> {
  const { DATABASE_URL, DATABASE_DIRECT_URL, DATABASE_REPLICA_URL, PRESSGATE_POOL_SIZE } = config.env;
  const closing = (pool: Pool): Pool => (cleanup.defer(() => pool.end({ timeout: 5 })), pool);

  let embedded: EmbeddedServer | undefined;
  let directUrl = directUrlOf(config);
  if (directUrl === undefined) {
    embedded = await claimEmbeddedServer(config.dataDir);
    directUrl = embedded.url;
    cleanup.defer(() => embedded?.release());
  }

  const poolerUrl = options.serving && DATABASE_DIRECT_URL ? DATABASE_URL : undefined;
  const settings = {
    ...options,
    size: PRESSGATE_POOL_SIZE,
    socket: embedded?.socket,
    throughPooler: poolerUrl !== undefined,
  };
  const direct = closing(await connect(directUrl, poolerUrl ? { size: 2 } : settings));
  if ((await migrate(direct)).length > 0) log.debug('Migrated the database');
  await ensureJobSchema(direct, directUrl);

  const closed = new AbortController();
  cleanup.defer(() => closed.abort());
  const changes = await openChangeFeed(direct, log, closed.signal);
  const pool = poolerUrl ? closing(await connect(poolerUrl, settings)) : direct;
  if (embedded) cleanup.defer(keepAlive(embedded, changes, log));
  if (!options.serving || !DATABASE_REPLICA_URL) return { directUrl, pool, changes, reader: () => pool };

  const replica = watchReplica(
    pool,
    closing(createPool(DATABASE_REPLICA_URL, { ...settings, socket: undefined })),
    changes,
    log,
  );
  cleanup.defer(() => replica.stop());
  return { directUrl, pool, changes, reader: () => replica.reader() };
}

/** Nobody else will restart the embedded server if it dies. Returns the function that stops watching. */
function keepAlive(embedded: EmbeddedServer, changes: ChangeFeed, log: Log): () => Promise<unknown> {
  let reviving: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    if (changes.connected) return;
    reviving ??= embedded
      .revive()
      .catch((err: unknown) => log.error({ err }, 'Could not restart the embedded PostgreSQL'))
      .finally(() => (reviving = undefined));
  }, 1000).unref();
  return async () => {
    clearInterval(timer);
    return reviving;
  };
}
