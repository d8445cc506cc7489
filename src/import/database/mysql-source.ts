import type { Readable } from 'node:stream';
import type { Connection } from 'mysql2';
import { badInput, messageOf, PressgateError, systemCode } from '../../errors.js';
import type { DumpEvent, Insert } from '../../formats/dump/read-dump.js';
import type { Column } from '../../formats/dump/statements.js';
import type { Run, Source } from '../source.js';
import { STAGED } from '../staged-tables.js';
import { createDatabaseStager, type DatabaseStager } from './stage-rows.js';

interface Table {
  readonly name: string;
  readonly engine: string;
  readonly columns: Column[];
}

const BATCH_BYTES = 250_000;
const SNAPSHOT = [
  'SET NAMES utf8mb4',
  // The server must wait for us while PostgreSQL takes the rows.
  "SET SESSION net_write_timeout = 3600, time_zone = '+00:00'",
  'SET SESSION TRANSACTION ISOLATION LEVEL REPEATABLE READ',
  'START TRANSACTION WITH CONSISTENT SNAPSHOT, READ ONLY',
];

const quoted = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** A running MySQL or MariaDB, read in one read-only snapshot. The SELECT privilege is all that it needs. */
export function mysqlSource(address: string, site?: string): Source {
  const url = URL.parse(address);
  if (!url?.hostname || url.pathname.length < 2)
    throw badInput(
      'The address must look like mysql://user:password@host:3306/database, with special characters percent-encoded.',
    );
  url.password ||= encodeURIComponent(process.env.MYSQL_PWD ?? '');
  const name = `mysql://${url.host}${url.pathname}`;
  return {
    kind: 'mysql',
    name,
    async stage(run) {
      const { createConnection } = await import('mysql2');
      // LOCAL_FILES would let a server ask for this machine's files.
      const connection = createConnection({ uri: url.href.replace(/^mariadb:/, 'mysql:'), flags: ['-LOCAL_FILES'] });
      const stager = createDatabaseStager(run, site);
      try {
        await readDatabase(run, connection, stager);
      } catch (error) {
        if (!(typeof error === 'object' && error && ('sqlState' in error || 'fatal' in error))) throw error;
        throw new PressgateError('UNAVAILABLE', `Cannot read ${name}: ${explain(error)}.`);
      } finally {
        connection.destroy();
      }
      await stager.finish();
    },
  };
}

function explain(error: unknown): string {
  switch (systemCode(error)) {
    case 'PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED':
      return 'the server wants the password encrypted, as MySQL 8 and later do. End the address with ?ssl={} for TLS, or on a network that you trust with ?allowPublicKeyRetrieval=true';
    case 'HANDSHAKE_SSL_ERROR':
      return `${messageOf(error)}. Give the server's CA file in NODE_EXTRA_CA_CERTS, or on a network that you trust end the address with ?ssl={"rejectUnauthorized":false}`;
    case 'ECONNREFUSED':
    case 'ETIMEDOUT':
    case 'ENOTFOUND':
      return `${messageOf(error)}. Check that the server runs, and the host and port in the address`;
    case 'ER_ACCESS_DENIED_ERROR':
      return `${messageOf(error)}. Check the user and the password, in which signs such as @ and # must be percent-encoded`;
    default:
      return messageOf(error);
  }
}

async function readDatabase(run: Run, connection: Connection, stager: DatabaseStager): Promise<void> {
  let reading: Readable | undefined;
  connection.on('error', (error: Error) => reading?.destroy(error));
  for (const statement of SNAPSHOT) await connection.promise().query(statement);

  for (const { name, engine, columns } of await listTables(connection)) {
    const isWordPress = Object.values(STAGED).some(({ source }) => name.endsWith(source));
    if (isWordPress && /^(?:MyISAM|Aria|MEMORY)$/i.test(engine))
      run.warnings.add(
        'tables without transactions, read outside the snapshot: convert them to InnoDB, or import while nobody edits',
        name,
      );
    run.progress(`Reading ${name}`);
    const insert: Insert = { table: { database: '', name }, columns, replaces: false, charset: 'utf8mb4' };
    let events: DumpEvent[] = [{ kind: 'empty', table: insert.table, columns }];
    let [bytes, rows] = [0, 0];
    const list = columns.map((column) => quoted(column.name)).join(', ');
    reading = connection
      .query({ sql: `SELECT ${list} FROM ${quoted(name)}`, rowsAsArray: true, typeCast: false })
      .stream();
    for await (const row of reading as AsyncIterable<(Buffer | null)[]>) {
      events.push({ kind: 'row', insert, values: row.map((cell) => cell?.toString('latin1') ?? null), line: 0 });
      rows++;
      if ((bytes += row.reduce((sum, cell) => sum + 10 + (cell?.length ?? 0), 0)) < BATCH_BYTES) continue;
      run.progress(`Reading ${name}`, `${rows} rows`);
      await stager.take(events);
      [events, bytes] = [[], 0];
    }
    await stager.take(events);
  }
}

async function listTables(connection: Connection): Promise<Table[]> {
  const [rows] = await connection.promise().query({
    rowsAsArray: true,
    sql: `SELECT t.TABLE_NAME, t.ENGINE, c.COLUMN_NAME, c.CHARACTER_SET_NAME
      FROM information_schema.TABLES t JOIN information_schema.COLUMNS c ON BINARY c.TABLE_NAME = BINARY t.TABLE_NAME
      WHERE t.TABLE_SCHEMA = DATABASE() AND c.TABLE_SCHEMA = DATABASE() AND t.TABLE_TYPE <> 'VIEW'
      ORDER BY t.TABLE_NAME, c.ORDINAL_POSITION`,
  });
  const tables = new Map<string, Table>();
  for (const [name, engine, column, charset] of rows as unknown as [string, string, string, string | null][]) {
    if (!tables.has(name)) tables.set(name, { name, engine, columns: [] });
    tables.get(name)?.columns.push({ name: column.toLowerCase(), charset: charset ?? undefined });
  }
  return [...tables.values()];
}
