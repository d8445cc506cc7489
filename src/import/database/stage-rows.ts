import { badInput, PressgateError } from '../../errors.js';
import { counted } from '../../formats/counted.js';
import { decodeValue } from '../../formats/dump/decode-value.js';
import type { Literal } from '../../formats/dump/literals.js';
import type { DumpEvent, Insert } from '../../formats/dump/read-dump.js';
import type { Column, TableName } from '../../formats/dump/statements.js';
import type { Run } from '../source.js';
import { STAGED, STAGED_NAMES, type StagedName } from '../staged-tables.js';
import { keepOneSite, type TableSet } from './choose-site.js';

/** Stages the tables of a MySQL database, whether they come from a dump or from a server. */
export interface DatabaseStager {
  take(events: readonly DumpEvent[]): Promise<void>;
  /** Leaves only the chosen site's rows. */
  finish(): Promise<void>;
}

interface Target {
  readonly staged: StagedName;
  readonly set: TableSet;
}

type RowHandler = (values: readonly Literal[], line: number) => void;

const NOT_ASCII = /[\x80-\xFF]/;
const NAME_COLUMNS = 'Dump it with CREATE TABLE statements or column lists';

export function createDatabaseStager(run: Run, wantedSite: string | undefined): DatabaseStager {
  const { staging, tx } = run;
  const sets: TableSet[] = [];
  const otherTables = new Map<string, number>();
  const guessed = new Set<string>();
  let current: { insert: Insert; handle: RowHandler } | undefined;

  function targetOf({ database, name }: TableName, fits: (staged: StagedName) => boolean): Target | undefined {
    const staged = STAGED_NAMES.find((table) => name.toLowerCase().endsWith(STAGED[table].source) && fits(table));
    if (!staged) return undefined;
    const prefix = name.slice(0, -STAGED[staged].source.length);
    let set = sets.find((other) => other.database === database && other.prefix === prefix);
    if (!set) sets.push((set = { number: sets.length, database, prefix, rows: new Map() }));
    if (!set.rows.has(staged)) set.rows.set(staged, 0);
    return { staged, set };
  }

  function decode(value: Literal, insert: Insert, column: Column | undefined, line?: number): Literal {
    if (!value || !NOT_ASCII.test(value)) return value;
    const charsets = { connection: insert.charset, column: column?.charset };
    return decodeValue(Buffer.from(value, 'latin1'), charsets, (fault) => {
      if (line !== undefined) run.repaired.add(`values with ${fault}`, line ? `line ${line}` : insert.table.name);
    });
  }

  function handlerOf(insert: Insert, width: number): RowHandler {
    const { table, columns: named } = insert;
    const fits = (staged: StagedName): boolean =>
      named ? hasSignature(staged, named) : fitsUnnamed(staged, table, width);
    const target = targetOf(table, fits);
    if (!target) return scanOnly(insert);
    const { staged, set } = target;
    const columns = named ?? STAGED[staged].columns.map(({ source }): Column => ({ name: source }));
    const places = STAGED[staged].columns.map(({ source }) => columns.findIndex(({ name }) => name === source));
    const expected = named?.length ?? width;
    const handle: RowHandler = (values, line) => {
      if (values.length !== expected) {
        const problem = `has ${counted(values.length, 'value')} for ${expected} columns`;
        throw badInput(`Line ${line}: a row of ${table.name} ${problem}.`, { line });
      }
      set.rows.set(staged, (set.rows.get(staged) ?? 0) + 1);
      const cells = places.map((place) => decode(values[place], insert, columns[place], line));
      staging.add(staged, cells, { site: set.number, line, replaces: insert.replaces });
    };
    return named || width === columns.length ? handle : guessingColumns(handle, table, width - columns.length);
  }

  /** For rows with more values than WordPress has columns, and no names to tell which are the added ones. */
  function guessingColumns(handle: RowHandler, { name }: TableName, added: number): RowHandler {
    if (!guessed.has(name))
      run.warnings.add('tables with added columns that the dump does not name, which were taken to come last', name);
    guessed.add(name);
    return (values, line) => {
      try {
        handle(values, line);
      } catch (error) {
        if (!(error instanceof PressgateError)) throw error;
        const cause = `${name} has ${counted(added, 'column')} more than WordPress gives it, and the dump does not say where.`;
        throw badInput(`${error.message} ${cause} ${NAME_COLUMNS}.`, error.details);
      }
    };
  }

  /** Without names, added columns can only be at the end. Too few mean a plugin's table, unless its prefix is a site's. */
  function fitsUnnamed(staged: StagedName, table: TableName, width: number): boolean {
    const { source, columns } = STAGED[staged];
    const prefix = table.name.slice(0, -source.length);
    const isPlugins = sets.some(
      (set) => prefix.startsWith(set.prefix) && /[a-z]/i.test(prefix.slice(set.prefix.length)),
    );
    if (isPlugins) return width === columns.length && staged === 'posts';
    if (width >= columns.length || !/^[^_]*_(?:\d+_)?$/.test(prefix)) return width >= columns.length;
    throw badInput(
      `The dump names no columns for ${table.name}, and its rows have ${counted(width, 'value')} where WordPress has ${columns.length}. ${NAME_COLUMNS}.`,
    );
  }

  function scanOnly(insert: Insert): RowHandler {
    const { name } = insert.table;
    return (values) => {
      otherTables.set(name, (otherTables.get(name) ?? 0) + 1);
      for (const [index, value] of values.entries()) {
        if (!value) continue;
        const column = insert.columns?.[index];
        // The copy lets go of the large piece of the dump that the value was cut from.
        const text = Buffer.from(decode(value, insert, column) ?? '').toString();
        run.foreign.add(name, column?.name ?? `column ${index + 1}`, text.replaceAll('\0', ' '));
      }
    };
  }

  async function empty(table: TableName, columns: readonly Column[] | undefined): Promise<void> {
    const target = columns && targetOf(table, (staged) => hasSignature(staged, columns));
    if (!target?.set.rows.get(target.staged)) return;
    target.set.rows.set(target.staged, 0);
    await staging.flush();
    await tx.sql`delete from ${tx.sql(`staged_${target.staged}`)} where site = ${target.set.number}`;
  }

  function refuseEdit({ name }: TableName, line: number): void {
    if (!sets.some(({ prefix, rows }) => [...rows.keys()].some((staged) => name === prefix + STAGED[staged].source)))
      return;
    const message = `Line ${line}: an UPDATE, a DELETE or a query changes ${name}, which only MySQL can carry out. Load the file into MySQL, and import from there.`;
    throw badInput(message, { line });
  }

  return {
    async take(events) {
      for (const event of events) {
        if (event.kind === 'empty') await empty(event.table, event.columns);
        else if (event.kind === 'edit') refuseEdit(event.table, event.line);
        else {
          const { insert, values, line } = event;
          if (current?.insert !== insert) current = { insert, handle: handlerOf(insert, values.length) };
          current.handle(values, line);
        }
      }
      await staging.drain();
    },
    async finish() {
      await staging.flush();
      await keepOneSite(run, sets, wantedSite);
      for (const [name, rows] of otherTables)
        run.skipped.add('rows of other tables, which were only searched for uses of media', name, rows);
    },
  };
}

const hasSignature = (staged: StagedName, columns: readonly Column[]): boolean =>
  STAGED[staged].signature.every((needed) => columns.some(({ name }) => name === needed));
