import { NEEDS_MORE, type Chunks } from '../arriving-text.js';
import { readTuple, readValue, type Literal } from './literals.js';
import { Scanner } from './scanner.js';
import { applyComment, applySettings, createSession, isCutShort, type Session } from './session.js';
import {
  columnsOfWidth,
  readColumns,
  readTableName,
  skipStatement,
  type Column,
  type TableName,
} from './statements.js';
import { quotingOf } from './strings.js';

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
  /** `hasUnknown` tells that a value was an expression that only a server could work out. */
  | { kind: 'row'; insert: Insert; values: readonly Literal[]; line: number; hasUnknown?: boolean }
  /** The table is made or emptied, so its rows so far no longer count. */
  | { kind: 'empty'; table: TableName; columns: readonly Column[] | undefined }
  /** An UPDATE, a partial DELETE or an INSERT of a query's rows, which only a server could carry out. */
  | { kind: 'edit'; table: TableName; line: number };

interface State {
  readonly scanner: Scanner;
  readonly session: Session;
  /** The statement whose rows are being read. */
  insert?: Insert | undefined;
}

/** One of the files of a dump that is split over several. */
export interface DumpPart {
  readonly session: Session;
  readonly isLast: boolean;
}

const IGNORED =
  `ALTER ANALYZE BEGIN CALL CHANGE COMMIT DEALLOCATE DO DROP EXECUTE FLUSH GRANT INSTALL LOCK OPTIMIZE PREPARE
  CHECK RELEASE RENAME REPAIR RESET REVOKE SAVEPOINT SELECT SHOW START STOP UNINSTALL UNLOCK`.split(/\s+/);
const READ = ['INSERT', 'REPLACE', 'CREATE', 'SET', 'USE', 'DELIMITER', 'TRUNCATE', 'DELETE', 'UPDATE'];
const MODIFIERS = ['LOW_PRIORITY', 'DELAYED', 'HIGH_PRIORITY', 'QUICK', 'IGNORE', 'INTO', 'FROM', 'TABLE'];
export const TOOL_MESSAGE =
  /(?:[\w./\\:-]{0,200}(?:mysqldump|mariadb-dump)[\w.]{0,20}:|Warning:|Enter password:(?! --))[^\n]*|Enter password:/iy;

const keyOf = ({ database, name }: TableName): string => `${database}.${name}`;

/** Reads MySQL statements as they arrive, and yields their events in batches. It holds one row at a time. */
export async function* readDump(
  chunks: Chunks,
  { session, isLast }: DumpPart = { session: createSession(), isLast: true },
): AsyncGenerator<DumpEvent[]> {
  const scanner = new Scanner((comment) => applyComment(session, comment));
  scanner.quoting = quotingOf(session.mode, session.charset);
  const state: State = { scanner, session };
  yield* scanner.feed(chunks, () => readAvailable(state));
  if (state.insert) throw scanner.truncated();
  if (isLast && isCutShort(session) === 'certainly') throw lacksEnd(scanner);
  if (session.seen.closing) session.database = '';
  // When phpMyAdmin writes a file for each table, it puts its opening lines in one of their own, and never closes.
  if (!session.seen.table || session.seen.closing) session.seen = {};
}

const lacksEnd = (scanner: Scanner): Error =>
  scanner.fault('the dump lacks the lines that its tool ends with, so it was cut short. Make or download it again.');

function readAvailable(state: State): DumpEvent[] {
  const { scanner } = state;
  const events: DumpEvent[] = [];
  let { at: mark, windowsLineEnds } = scanner;
  try {
    while (scanner.peek() !== '') {
      ({ at: mark, windowsLineEnds } = scanner);
      scanner.metUnknown = false;
      const event = state.insert ? readRow(state, state.insert) : readStatement(state);
      if (event) events.push(event);
      ({ at: mark, windowsLineEnds } = scanner);
    }
  } catch (error) {
    if (error !== NEEDS_MORE) throw error;
    Object.assign(scanner, { at: mark, windowsLineEnds });
  }
  return events;
}

function readRow(state: State, given: Insert): DumpEvent {
  const { scanner, session } = state;
  const line = scanner.line();
  const values = readTuple(scanner);
  let insert = given;
  const { columns, table } = insert;
  if (columns && columns.length > values.length && columns === session.tables.get(keyOf(table)))
    insert = { ...insert, columns: columnsOfWidth(columns, values.length) };
  const goesOn = scanner.take(',');
  if (!goesOn && endInsert(state)) insert = { ...insert, replaces: true };
  state.insert = goesOn ? insert : undefined;
  return { kind: 'row', insert, values, line, hasUnknown: scanner.metUnknown };
}

/**
 * Passes what follows the last row, and tells whether it says that rows update those with their key. That comes too
 * late for the statement's other rows, but a tool writes all of its statements alike, so it holds for later ones.
 */
function endInsert({ scanner, session }: State): boolean {
  const { delimiter } = scanner;
  if (scanner.take(delimiter)) return false;
  if (!scanner.keyword('ON', 'AS')) throw scanner.unexpected(`"," or "${delimiter}" after a row`);
  const upserts = /= (?:VALUES? \(|\S+ \. )/.test(skipStatement(scanner));
  session.upserts ||= upserts;
  return upserts;
}

function readStatement(state: State): DumpEvent | undefined {
  const { scanner, session } = state;
  if (scanner.take(scanner.delimiter) || scanner.match(TOOL_MESSAGE)) return undefined;
  const line = scanner.line();
  const verb = scanner.keyword(...READ, ...IGNORED);
  if (!verb)
    throw scanner.unexpected(session.seen.table ? 'an SQL statement' : 'a MySQL dump or a WordPress export file (WXR)');
  if (verb === 'INSERT' || verb === 'REPLACE') return readInsert(state, verb, line);
  if (verb === 'CREATE') return readCreate(state);
  if (verb === 'TRUNCATE' || verb === 'DELETE' || verb === 'UPDATE') {
    const { table } = readTarget(state);
    const whole = skipStatement(scanner) === '';
    return whole ? { kind: 'empty', table, columns: session.tables.get(keyOf(table)) } : { kind: 'edit', table, line };
  }
  if (verb === 'DELIMITER') scanner.delimiter = /\S+/.exec(scanner.restOfLine())?.[0] ?? ';';
  else if (verb === 'USE') session.database = scanner.name();
  else if (verb === 'SET') readSettings(state);
  else skipStatement(scanner);
  return undefined;
}

function readSettings({ scanner, session }: State): void {
  const settings = skipStatement(scanner);
  // Another dump begins here.
  if (settings.includes('@ OLD_CHARACTER_SET_CLIENT =') && session.seen.table && isCutShort(session) === 'certainly')
    throw lacksEnd(scanner);
  applySettings(session, settings);
  scanner.quoting = quotingOf(session.mode, session.charset);
}

function readTarget({ scanner, session }: State): { table: TableName; ignores: boolean } {
  let ignores = false;
  for (let word = scanner.keyword(...MODIFIERS); word; word = scanner.keyword(...MODIFIERS))
    ignores ||= word === 'IGNORE';
  return { table: readTableName(scanner, session.database), ignores };
}

function readInsert(state: State, verb: 'INSERT' | 'REPLACE', line: number): DumpEvent | undefined {
  const { scanner, session } = state;
  const { table, ignores } = readTarget(state);
  const shared = { table, replaces: verb === 'REPLACE' || (session.upserts && !ignores), charset: session.charset };
  const declared = session.tables.get(keyOf(table));
  const named: Column[] = [];
  const readColumn = (): void => {
    const name = scanner.name().toLowerCase();
    named.push(declared?.find((column) => column.name === name) ?? { name });
  };
  session.seen.table = true;

  if (scanner.keyword('SET')) {
    const values: Literal[] = [];
    do {
      readColumn();
      scanner.expect('=');
      values.push(readValue(scanner));
    } while (scanner.take(','));
    const replaces = (scanner.peek() !== '' && endInsert(state)) || shared.replaces;
    const insert = { ...shared, columns: named, replaces };
    return { kind: 'row', insert, values, line, hasUnknown: scanner.metUnknown };
  }
  if (scanner.take('(') && !scanner.take(')')) {
    do readColumn();
    while (scanner.take(','));
    scanner.expect(')');
  }
  if (scanner.keyword('SELECT', 'WITH', 'TABLE')) {
    skipStatement(scanner);
    return { kind: 'edit', table, line };
  }
  if (!scanner.keyword('VALUES', 'VALUE')) throw scanner.unexpected('VALUES');
  state.insert = { ...shared, columns: named.length > 0 ? named : declared };
  return undefined;
}

function readCreate({ scanner, session }: State): DumpEvent | undefined {
  while (scanner.keyword('OR', 'REPLACE'));
  if (scanner.keyword('TABLE')) {
    let ifAbsent = false;
    while (scanner.keyword('IF', 'NOT', 'EXISTS')) ifAbsent = true;
    const table = readTableName(scanner, session.database);
    session.seen.table = true;
    if (scanner.peek() === '(') {
      const columns = readColumns(scanner);
      if (ifAbsent && session.tables.has(keyOf(table))) return undefined;
      session.tables.set(keyOf(table), columns);
      return { kind: 'empty', table, columns };
    }
  }
  skipStatement(scanner);
  return undefined;
}
