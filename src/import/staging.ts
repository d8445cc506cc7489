import { setImmediate } from 'node:timers/promises';
import { BinaryRows } from '../db/binary-rows.js';
import type { Sql } from '../db/connect.js';
import { badInput } from '../errors.js';
import { withoutNul } from '../formats/repair-serialized.js';
import type { Notes } from './notes.js';
import { readDate } from './read-date.js';
import { STAGED, STAGED_NAMES, type ColumnKind, type StagedColumn, type StagedName } from './staged-tables.js';

export type Cell = string | number | null | undefined;

export interface Origin {
  /** Which of the source's sites the row belongs to, where it may hold several. */
  readonly site?: number;
  /** Where the row is, for messages. */
  readonly line?: number;
  /** Whether it wins over an earlier row with its key, as MySQL's REPLACE does. */
  readonly replaces?: boolean;
}

/** Temporary tables that take a source's rows in bulk. They go when the transaction ends. */
export interface Staging {
  /** The cells are in the order of the table's staged columns. */
  add(table: StagedName, cells: readonly Cell[], origin?: Origin): void;
  /** The same, by our column names. */
  addRecord(table: StagedName, record: Readonly<Record<string, Cell>>, origin?: Origin): void;
  /** What an export file says of an item beside its row. */
  addItem(ordinal: number, url: string, isSticky: boolean): void;
  /** Marks a thing that the source knows only in outline: it may add it, but not change it. */
  addOutline(kind: 'user' | 'term', id: number): void;
  /** Starts sending the rows if enough are waiting. Call it often: it is what keeps memory flat. */
  drain(): Promise<void>;
  /** Sends every row. Call it before any other statement. */
  flush(): Promise<void>;
  /** Drops the rows that are not sent yet, and waits for those under way, behind which not even a rollback can be sent. */
  close(): Promise<void>;
}

/** For each table, since a COPY of many short rows costs some milliseconds to set up. */
const BATCH_BYTES = 2_000_000;
/** PostgreSQL falls behind on a dump's many short rows of meta, and catches up during the posts. */
const BACKLOG_BYTES = 40_000_000;
const TYPES: Record<ColumnKind, string> = {
  id: 'bigint',
  number: 'bigint',
  text: 'text',
  nullable: 'text',
  date: 'timestamp',
};

/** WordPress keeps these within 255 characters, and our indexes could not hold a much longer one. */
const INDEXED = /^(?:meta_key|option_name|slug|taxonomy|post_(?:type|status)|user_(?:login|email|nicename))$/;
const LONGEST_INDEXED_BYTES = 2500;

export async function createStaging(sql: Sql, repaired: Notes): Promise<Staging> {
  for (const name of STAGED_NAMES) {
    const columns = STAGED[name].columns.map((column) => `${column.name} ${TYPES[column.kind]}`);
    await sql.unsafe(`create temp table staged_${name} (rank bigint, site int, ${columns.join(', ')}) on commit drop`);
  }
  // Compressing what is about to be copied on would be most of PostgreSQL's work here.
  await sql`alter table staged_posts set (toast_tuple_target = 8160), alter content set storage external`;
  // For `storePosts`. They cannot wait for it, since a transaction cannot use an index that it made after updating rows.
  await sql`create index on staged_posts (id)`;
  await sql`create index on staged_post_meta (owner_id)`;
  // An item's `site` is its place in the export file.
  await sql`create temp table staged_items (site int, url text, is_sticky boolean) on commit drop`;
  await sql`create temp table staged_outlines (kind text, id bigint) on commit drop`;
  const waiting = new Map<string, BinaryRows>();
  let rank = 0;
  let isClosed = false;
  let sending: Promise<void> = Promise.resolve();
  const backlog: { bytes: number; sent: Promise<void> }[] = [];

  function rowsOf(table: string): BinaryRows {
    let rows = waiting.get(table);
    if (!rows) waiting.set(table, (rows = new BinaryRows()));
    return rows;
  }

  function send(table: string, rows: BinaryRows): void {
    waiting.delete(table);
    sending = sending.then(() => (isClosed ? undefined : rows.copyTo(sql, sql`${sql(`staged_${table}`)}`)));
    // PostgreSQL takes this batch while the next ones are read. A failure surfaces at a later wait.
    sending.catch(() => undefined);
    backlog.push({ bytes: rows.size, sent: sending });
  }

  function add(table: StagedName, cells: readonly Cell[], { site = 0, line, replaces }: Origin = {}): void {
    const { columns } = STAGED[table];
    const rows = rowsOf(table)
      .row(2 + columns.length)
      .bigint(replaces ? -++rank : ++rank)
      .int(site);
    columns.forEach((column, index) => addCell(rows, column, cells[index], line, repaired));
  }

  return {
    add,
    addRecord: (table, record, origin) =>
      add(
        table,
        STAGED[table].columns.map(({ name }) => record[name]),
        origin,
      ),
    addItem: (ordinal, url, isSticky) => void rowsOf('items').row(3).int(ordinal).text(url).boolean(isSticky),
    addOutline: (kind, id) => void rowsOf('outlines').row(2).text(kind).bigint(id),
    async drain() {
      // Rows that are on their way to PostgreSQL only move between turns.
      await setImmediate();
      for (const [table, rows] of waiting) if (rows.size >= BATCH_BYTES) send(table, rows);
      while (backlog.reduce((sum, batch) => sum + batch.bytes, 0) > BACKLOG_BYTES) await backlog.shift()?.sent;
    },
    flush() {
      for (const [table, rows] of waiting) send(table, rows);
      return sending;
    },
    close() {
      isClosed = true;
      return sending.catch(() => undefined);
    },
  };
}

function addCell(
  rows: BinaryRows,
  column: StagedColumn,
  cell: Cell,
  line: number | undefined,
  repaired: Notes,
): BinaryRows {
  const { kind, source, fallback } = column;
  if (cell === null || cell === undefined || cell === '') {
    if (kind === 'text') return rows.text(cell === '' ? '' : fallback);
    if (kind === 'nullable' && cell === '') return rows.text('');
    return kind === 'number' ? rows.bigint(0) : rows.null();
  }
  const text = String(cell);
  if (kind === 'text' || kind === 'nullable') {
    if (text.length > 255 && INDEXED.test(source) && Buffer.byteLength(text) > LONGEST_INDEXED_BYTES)
      throw badCell(source, text, 'is far longer than WordPress allows', line);
    if (!text.includes('\0')) return rows.text(text);
    repaired.add('values with NUL bytes, which PostgreSQL cannot hold', line ? `line ${line}` : undefined);
    return rows.text(withoutNul(text));
  }
  if (kind === 'date') {
    const date = readDate(text);
    if (date !== text && !text.startsWith('0000-00-00'))
      repaired.add('impossible or oddly written dates', line ? `line ${line}` : text);
    return date === null ? rows.null() : rows.timestamp(date);
  }
  const number = Number(text);
  if (Number.isSafeInteger(number)) return rows.bigint(number);
  const problem = Number.isInteger(number) ? 'is too large: the limit is 2^53' : 'is not a whole number';
  throw badCell(source, text, problem, line);
}

const badCell = (column: string, text: string, problem: string, line: number | undefined): Error =>
  badInput(`${line ? `Line ${line}: ` : ''}${column} "${text.slice(0, 40)}" ${problem}.`, { line });
