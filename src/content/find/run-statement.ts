import { POST_COLUMNS } from '../../db/rows.js';
import { badInput, messageOf, systemCode } from '../../errors.js';
import { batchOf } from '../../query/batch.js';
import { raw, render, type Piece, type Statement } from '../../query/sql.js';
import { defineLoader, manyEach } from '../../store/loader.js';
import { perApp, type Scope } from '../../store/scope.js';
import { defineSharedLoader } from '../../store/shared-loader.js';

/** The columns of the post `p`. */
export const POST_FIELDS = raw(POST_COLUMNS.map((column) => `p.${column}`).join(', '));

// Clients choose the shape of a query, and each prepared shape costs memory in every connection.
const MOST_PREPARED = 300;
const LONGEST_PREPARED = 12_000;
const preparedTexts = perApp(() => new Set<string>());

const INVALID_PATTERN = '2201B';

export async function runStatement<Row extends object>(scope: Scope, { text, parameters }: Statement): Promise<Row[]> {
  const prepared = preparedTexts(scope.services);
  if (prepared.size < MOST_PREPARED && text.length <= LONGEST_PREPARED) prepared.add(text);
  try {
    return await scope.sql.unsafe<Row[]>(
      text,
      parameters.map(({ value }) => value),
      { prepare: prepared.has(text) },
    );
  } catch (error) {
    if (systemCode(error) !== INVALID_PATTERN) throw error;
    throw badInput(`A REGEXP comparison cannot be used: ${messageOf(error)}.`);
  }
}

export const run = <Row extends object>(scope: Scope, piece: Piece): Promise<Row[]> =>
  runStatement<Row>(scope, render(piece));

/** Each statement gets a promise of its own, so that none waits for a slower one of another shape. */
function fetchRows(scope: Scope, statements: readonly Statement[]): Promise<Promise<object[]>[]> {
  const shapes = new Map<string, Statement[]>();
  for (const statement of statements) {
    if (!shapes.get(statement.text)?.push(statement)) shapes.set(statement.text, [statement]);
  }
  const results = new Map<Statement, Promise<object[]>>();
  for (const alike of shapes.values()) {
    const each = runAlike(scope, alike);
    for (const [index, statement] of alike.entries())
      results.set(
        statement,
        each.then((rows) => rows[index] ?? []),
      );
  }
  return Promise.resolve(statements.map((statement) => results.get(statement) ?? Promise.resolve([])));
}

async function runAlike(scope: Scope, alike: readonly Statement[]): Promise<object[][]> {
  const [first] = alike;
  if (first && alike.length === 1) return [await runStatement(scope, first)];
  const rows = await runStatement<{ batchIndex: number }>(scope, batchOf(alike));
  return manyEach([...alike.keys()], rows, (row) => row.batchIndex);
}

const loadRows = defineLoader(fetchRows);
const loadSharedRows = defineSharedLoader(fetchRows);

/** Statements asked for in one tick that differ only in their values run as one. */
export const runBatched = <Row extends object>(scope: Scope, piece: Piece): Promise<Row[]> =>
  loadRows(scope, render(piece)).then((rows) => rows as Promise<Row[]>);

/** The same across visitors' requests, for a statement that follows an index, and that no value can make fail. */
export const runShared = <Row extends object>(scope: Scope, piece: Piece): Promise<Row[]> =>
  loadSharedRows(scope, render(piece)).then((rows) => rows as Promise<Row[]>);
