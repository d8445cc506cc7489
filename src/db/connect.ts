import postgres from 'postgres';
import { messageOf, PressgateError } from '../errors.js';

/** Something that runs statements: the pool, or one transaction. */
export type Sql = postgres.ISql;
export type Pool = postgres.Sql;
export type Fragment = postgres.Fragment;

export interface PoolOptions {
  /** Called with the text of each statement as it is sent. */
  onStatement?: (text: string) => void;
  /** The most connections to open. */
  size?: number;
  /** How long a statement may run, and how long it may wait for a connection. No limit by default. */
  statementSeconds?: number;
  /** A pooler in transaction mode keeps neither a session's settings nor its prepared statements. */
  throughPooler?: boolean;
  /** A Unix socket to use in the place of the URL's host and port. */
  socket?: string;
}

const BIGINT = 20;
const TIMESTAMP = 1114;
const OLDEST_SERVER = 150_000;

/** Columns are camelCase in rows and helpers, a bigint is a number, and a timestamp without a zone stays text. */
export async function connect(url: string, options: PoolOptions = {}): Promise<Pool> {
  const pool = createPool(url, options);
  try {
    await checkServer(pool);
  } catch (error) {
    await pool.end({ timeout: 0 });
    const { host, pathname } = new URL(url);
    const message = `Cannot use PostgreSQL at ${host}${pathname}: ${messageOf(error)}. Check that it runs, and the address in DATABASE_URL.`;
    throw new PressgateError('UNAVAILABLE', message);
  }
  return pool;
}

/** The same, with no check that the server is there. */
export function createPool(
  url: string,
  { onStatement, size = 10, statementSeconds = 0, throughPooler, socket }: PoolOptions,
): Pool {
  return postgres(url, {
    ...(socket && { path: socket }),
    max: size,
    prepare: !throughPooler,
    // Older PgBouncers hand a connection on at the first reply, and lose those of statements sent behind it.
    ...(throughPooler && { max_pipeline: 1 }),
    queue_timeout: statementSeconds,
    query_timeout: throughPooler ? statementSeconds : 0,
    backoff: (attempt) => Math.min(attempt / 10, 1),
    onnotice: () => undefined,
    connect_timeout: 10,
    connection: {
      application_name: 'pressgate',
      ...(statementSeconds > 0 && !throughPooler && { statement_timeout: Math.ceil(statementSeconds * 1000) }),
    },
    transform: { column: { from: postgres.toCamel, to: postgres.fromCamel } },
    types: {
      bigint: { to: BIGINT, from: [BIGINT], serialize: String, parse: Number },
      timestamp: { to: TIMESTAMP, from: [TIMESTAMP], serialize: String, parse: String },
    },
    ...(onStatement && { debug: (_connection: number, text: string) => onStatement(text) }),
  });
}

async function checkServer(sql: Sql): Promise<void> {
  const server = only(
    await sql<{ version: number; encoding: string }[]>`
      select current_setting('server_version_num')::int as version, current_setting('server_encoding') as encoding`,
  );
  if (server.version < OLDEST_SERVER) throw new Error('Pressgate needs version 15 or later');
  if (server.encoding !== 'UTF8') throw new Error(`the database is ${server.encoding}, and must be created as UTF8`);
}

/** The row of a statement that always returns one. */
export function only<Row>(rows: readonly Row[]): Row {
  const [row] = rows;
  if (row === undefined) throw new Error('Expected a row, but the statement returned none.');
  return row;
}

/** Whether the server answers within two seconds. */
export function isReachable(pool: Pool): Promise<boolean> {
  return pool`select 1`.signal(AbortSignal.timeout(2000)).then(
    () => true,
    () => false,
  );
}

/**
 * IDs for `= any(…)` in a statement that every request sends. Where the planner can see how few they are, it plans the
 * statement anew each time, which costs several times what running it does.
 */
export const idList = (sql: Sql, ids: readonly number[]): Fragment => sql`(select ${ids}::bigint[])::bigint[]`;
