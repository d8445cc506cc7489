import type { Scanner } from './scanner.js';

export interface TableName {
  /** Empty unless the dump names it. */
  readonly database: string;
  readonly name: string;
}

export interface Column {
  /** In lower case. */
  readonly name: string;
  readonly charset?: string | undefined;
  readonly isGenerated?: boolean;
  readonly isInvisible?: boolean;
}

const NOT_COLUMNS = ['PRIMARY', 'KEY', 'UNIQUE', 'INDEX', 'FULLTEXT', 'SPATIAL', 'CONSTRAINT', 'FOREIGN', 'CHECK'];
const CHARSET = /(?:CHARSET|CHARACTER SET|COLLATE)(?: =)? ([A-Z\d]+)/;
const ROUTINE = /^(?:DEFINER = .{0,300}?)?(?:AGGREGATE )?(?:TRIGGER|PROCEDURE|FUNCTION|EVENT) /;
/** MySQL's own limit. */
const MAX_COLUMNS = 4096;
const TOKEN = /\w+|[^]/y;

export function readTableName(scanner: Scanner, database: string): TableName {
  const first = scanner.name();
  return scanner.take('.') ? { database: first, name: scanner.name() } : { database, name: first };
}

/** The next word in capitals, string or symbol. */
function readToken(scanner: Scanner): string {
  const next = scanner.peek();
  if (next === '') throw scanner.truncated();
  if (["'", '"', '`'].includes(next)) return `'${scanner.quoted().slice(0, 500)}'`;
  return scanner.match(TOKEN)?.toUpperCase() ?? '';
}

/** Passes the rest of a statement, and returns how it begins, with one space between its tokens. */
export function skipStatement(scanner: Scanner): string {
  const { delimiter } = scanner;
  let text = '';
  let blocks = 0;
  let previous = '';
  // Some plugins write a trigger or routine without changing the delimiter, so its body must be passed as a whole.
  const hasBody = (): boolean => delimiter === ';' && ROUTINE.test(text);
  while (scanner.peek() !== '' && !(blocks <= 0 && scanner.take(delimiter))) {
    const token = readToken(scanner);
    if (text.length < 2000) text += `${token} `;
    if (previous === '.' || previous === '@') {
      previous = '';
      continue;
    }
    if (previous === 'END' && ['IF', 'LOOP', 'WHILE', 'REPEAT'].includes(token) && hasBody()) blocks++;
    else if ((token === 'BEGIN' || (token === 'CASE' && previous !== 'END')) && hasBody()) blocks++;
    else if (token === 'END') blocks--;
    previous = token;
  }
  if (blocks > 0) throw scanner.truncated();
  return text;
}

/** Reads CREATE TABLE from its opening bracket to its end. */
export function readColumns(scanner: Scanner): Column[] {
  const columns: Column[] = [];
  scanner.expect('(');
  for (let depth = 1; depth > 0;) {
    const name = scanner.keyword(...NOT_COLUMNS) ? undefined : scanner.name().toLowerCase();
    let definition = '';
    for (let token = ''; depth > 0 && !(depth === 1 && token === ',');) {
      token = readToken(scanner);
      depth += Number(token === '(') - Number(token === ')');
      if (depth === 1 && !token.startsWith("'")) definition += `${token} `;
    }
    if (name === undefined || (name === 'period' && definition.startsWith('FOR '))) continue;
    if (columns.length === MAX_COLUMNS) throw scanner.fault('the table has more columns than MySQL allows.');
    const [isGenerated, isInvisible] = [/\bAS /.test(definition), /\bINVISIBLE /.test(definition)];
    columns.push({ name, charset: charsetIn(definition), isGenerated, isInvisible });
  }
  const ofTable = charsetIn(skipStatement(scanner));
  return columns.map((column) => ({ ...column, charset: column.charset ?? ofTable }));
}

/** Which of a table's columns a row without a list has. MySQL leaves out invisible ones, phpMyAdmin generated ones. */
export function columnsOfWidth(all: readonly Column[], width: number): readonly Column[] {
  const visible = all.filter(({ isInvisible }) => !isInvisible);
  const stored = [all, visible].map((columns) => columns.filter(({ isGenerated }) => !isGenerated));
  return [visible, ...stored].find(({ length }) => length === width) ?? all;
}

const charsetIn = (definition: string): string | undefined => CHARSET.exec(definition)?.[1]?.toLowerCase();
