import { readLiteral, readTuple, type Literal } from './literals.js';
import { NEEDS_MORE, Scanner } from './scanner.js';
import { readColumns, readTableName, skipStatement, type Column, type TableName } from './statements.js';

/** What the rows of one INSERT share. */
export interface Insert {
  readonly table: TableName;
  /** Absent if neither the statement nor a CREATE TABLE names them. */
  readonly columns: readonly Column[] | undefined;
  readonly replaces: boolean;
  /** The character set of its bytes. */
  readonly charset: string;
}

export type DumpEvent =
  | { kind: 'row'; insert: Insert; values: readonly Literal[]; line: number }
  /** The table is made or emptied, so its rows so far no longer count. */
  | { kind: 'empty'; table: TableName; columns: readonly Column[] | undefined }
  /** An UPDATE or a partial DELETE, which only a server could carry out. */
  | { kind: 'edit'; table: TableName; line: number };

interface State {
  readonly scanner: Scanner;
  readonly tables: Map<string, readonly Column[]>;
  database: string;
  delimiter: string;
  charset: string;
  /** The statement whose rows are being read. */
  insert?: Insert | undefined;
  /** The marks of a tool that always ends its dumps in the same way. */
  readonly seen: { header?: boolean; opening?: boolean; closing?: boolean };
}

const IGNORED =
  `ALTER ANALYZE BEGIN CALL CHANGE COMMIT DEALLOCATE DO DROP EXECUTE FLUSH GRANT INSTALL LOCK OPTIMIZE PREPARE
  RENAME REPAIR RESET REVOKE SELECT SHOW START STOP UNLOCK`.split(/\s+/);
const READ = ['INSERT', 'REPLACE', 'CREATE', 'SET', 'USE', 'DELIMITER', 'TRUNCATE', 'DELETE', 'UPDATE'];
const MODIFIERS = ['LOW_PRIORITY', 'DELAYED', 'HIGH_PRIORITY', 'QUICK', 'IGNORE', 'INTO', 'FROM', 'TABLE'];
const TOOL_MESSAGE =
  /\xEF\xBB\xBF|(?:\S*(?:mysqldump|mariadb-dump)\S*:|Warning:|Enter password:(?! --))[^\n]*|Enter password:/iy;

const keyOf = ({ database, name }: TableName): string => `${database}.${name}`;

/** Reads MySQL statements as they arrive, and yields their events in batches. It holds one row at a time. */
export async function* readDump(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<DumpEvent[]> {
  const seen: State['seen'] = {};
  const scanner = new Scanner((comment) => {
    if (/^-- (?:MySQL dump|MariaDB dump|phpMyAdmin SQL Dump)/.test(comment)) seen.header = true;
    if (comment.startsWith('-- Dump completed')) seen.closing = true;
  });
  const state: State = { scanner, tables: new Map(), database: '', delimiter: ';', charset: 'utf8mb4', seen };
  let waiting = '';
  for await (const chunk of chunks) {
    waiting += chunk.toString('latin1');
    // A row that is not whole yet is read again only when there is twice as much, which keeps the time linear.
    if (waiting.length < scanner.text.length - scanner.at) continue;
    scanner.append(waiting);
    waiting = '';
    yield readAvailable(state);
  }
  scanner.append(waiting);
  scanner.ended = true;
  yield readAvailable(state);
  if (state.insert) throw scanner.truncated();
  if (seen.header && seen.opening && !seen.closing)
    throw scanner.fault(
      'the dump lacks the lines that its tool ends with, so it was cut short. Make or download it again.',
    );
}

function readAvailable(state: State): DumpEvent[] {
  const { scanner } = state;
  const events: DumpEvent[] = [];
  let mark = scanner.at;
  try {
    while (scanner.peek() !== '') {
      mark = scanner.at;
      const event = state.insert ? readRow(state, state.insert) : readStatement(state);
      if (event) events.push(event);
      mark = scanner.at;
    }
  } catch (error) {
    if (error !== NEEDS_MORE) throw error;
    scanner.at = mark;
  }
  return events;
}

function readRow(state: State, insert: Insert): DumpEvent {
  const { scanner, delimiter } = state;
  const line = scanner.line();
  const values = readTuple(scanner);
  if (!scanner.take(',')) {
    if (scanner.keyword('ON', 'AS')) skipStatement(scanner, delimiter);
    else if (!scanner.take(delimiter)) throw scanner.unexpected(`"," or "${delimiter}" after a row`);
    state.insert = undefined;
  }
  return { kind: 'row', insert, values, line };
}

function readStatement(state: State): DumpEvent | undefined {
  const { scanner, delimiter } = state;
  if (scanner.take(delimiter) || scanner.match(TOOL_MESSAGE)) return undefined;
  const line = scanner.line();
  const verb = scanner.keyword(...READ, ...IGNORED);
  if (!verb) throw scanner.unexpected('an SQL statement');
  if (verb === 'INSERT' || verb === 'REPLACE') return readInsert(state, verb === 'REPLACE', line);
  if (verb === 'CREATE') return readCreate(state);
  if (verb === 'TRUNCATE' || verb === 'DELETE' || verb === 'UPDATE') {
    const table = readTarget(state);
    const whole = skipStatement(scanner, delimiter) === '';
    return whole ? { kind: 'empty', table, columns: state.tables.get(keyOf(table)) } : { kind: 'edit', table, line };
  }
  if (verb === 'DELIMITER') state.delimiter = scanner.restOfLine().trim() || ';';
  else if (verb === 'USE') state.database = scanner.name();
  else if (verb === 'SET') applySettings(state, skipStatement(scanner, delimiter));
  else skipStatement(scanner, delimiter);
  return undefined;
}

function readTarget({ scanner, database }: State): TableName {
  while (scanner.keyword(...MODIFIERS));
  return readTableName(scanner, database);
}

function readInsert(state: State, replaces: boolean, line: number): DumpEvent | undefined {
  const { scanner, charset } = state;
  const table = readTarget(state);
  const declared = state.tables.get(keyOf(table));
  const named: Column[] = [];
  const readColumn = (): void => {
    const name = scanner.name().toLowerCase();
    named.push(declared?.find((column) => column.name === name) ?? { name });
  };

  if (scanner.keyword('SET')) {
    const values: Literal[] = [];
    do {
      readColumn();
      scanner.expect('=');
      values.push(readLiteral(scanner));
    } while (scanner.take(','));
    skipStatement(scanner, state.delimiter);
    return { kind: 'row', insert: { table, columns: named, replaces, charset }, values, line };
  }
  if (scanner.take('(')) {
    do readColumn();
    while (scanner.take(','));
    scanner.expect(')');
  }
  if (!scanner.keyword('VALUES', 'VALUE')) throw scanner.unexpected('VALUES');
  state.insert = { table, columns: named.length > 0 ? named : declared, replaces, charset };
  return undefined;
}

function readCreate(state: State): DumpEvent | undefined {
  const { scanner, delimiter } = state;
  while (scanner.keyword('OR', 'REPLACE'));
  if (scanner.keyword('TABLE')) {
    let ifAbsent = false;
    while (scanner.keyword('IF', 'NOT', 'EXISTS')) ifAbsent = true;
    const table = readTableName(scanner, state.database);
    if (scanner.peek() === '(') {
      const columns = readColumns(scanner, delimiter);
      if (ifAbsent && state.tables.has(keyOf(table))) return undefined;
      state.tables.set(keyOf(table), columns);
      return { kind: 'empty', table, columns };
    }
  }
  skipStatement(scanner, delimiter);
  return undefined;
}

function applySettings(state: State, settings: string): void {
  const { scanner, seen } = state;
  state.charset = /\bNAMES '?(\w+)/.exec(settings)?.[1]?.toLowerCase() ?? state.charset;
  const mode = /\bSQL_MODE = '([^']*)'/.exec(settings)?.[1];
  if (mode !== undefined) scanner.backslashEscapes = !/NO_BACKSLASH_ESCAPES/i.test(mode);
  else if (/\bSQL_MODE = @/.test(settings)) scanner.backslashEscapes = true;
  if (settings.includes('@ OLD_CHARACTER_SET_CLIENT =')) Object.assign(seen, { opening: true, closing: false });
  if (settings.includes('= @ OLD_CHARACTER_SET_CLIENT')) seen.closing = true;
}
