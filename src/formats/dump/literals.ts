import type { Scanner } from './scanner.js';

const NUMBER = /[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const HEX_DIGITS = /[\da-f]*/iy;
const BITS = /[01]*/y;
const OPERATOR = /[-+*/]|\|\|/y;
const MAX_NESTING = 8;
/** Words that only say what type the literal after them has. So does an introducer, such as `_utf8mb4`. */
const TYPES = ['N', 'BINARY', 'DATE', 'TIME', 'TIMESTAMP'];

/** A value's bytes, one character each. Undefined stands for the column's default. */
export type Literal = string | null | undefined;

export function readTuple(scanner: Scanner): Literal[] {
  const values: Literal[] = [];
  if (scanner.peek() !== '(') scanner.keyword('ROW');
  scanner.expect('(');
  if (scanner.take(')')) return values;
  for (;;) {
    values.push(readValue(scanner));
    // Reading a value leaves the scanner at the next symbol.
    const next = scanner.text[scanner.at];
    if (next !== ',' && next !== ')') throw scanner.unexpected('"," or ")" after a value');
    scanner.at++;
    if (next === ')') return values;
  }
}

/** A literal or an expression. One that only a server could work out gives the default, and marks the scanner. */
export function readValue(scanner: Scanner, depth = 0): Literal {
  let value = readOperand(scanner, depth);
  for (let next = scanner.peek(); next !== ',' && next !== ')'; next = scanner.peek()) {
    if (scanner.text.startsWith(scanner.delimiter, scanner.at)) break;
    if (typeof value === 'string' && (next === "'" || next === '"')) value += scanner.quoted();
    else if (scanner.keyword('COLLATE')) scanner.name();
    else {
      const operator = scanner.match(OPERATOR);
      if (!operator) break;
      // Adminer makes a number of a BIT value by adding 0.
      if (readOperand(scanner, depth) !== '0' || operator !== '+') value = unknown(scanner);
    }
  }
  return value;
}

function readOperand(scanner: Scanner, depth: number): Literal {
  const next = scanner.peek();
  if (next === "'" || next === '"') return scanner.quoted();
  const base = next === '0' && scanner.text[scanner.at + 1];
  if (base === 'x' && scanner.take('0x')) return fromHex(scanner.match(HEX_DIGITS) ?? '');
  if (base === 'b' && scanner.take('0b')) return fromBits(scanner.match(BITS) ?? '');
  const number = scanner.match(NUMBER);
  if (number !== undefined) return number;
  if (depth >= MAX_NESTING) throw tooDeep(scanner);
  if (scanner.take('\\N')) return null;
  if (scanner.take('(')) return readArguments(scanner, depth)[0];

  const start = scanner.at;
  const word = scanner.word()?.toUpperCase() ?? '';
  if (word === 'NULL') return null;
  if (word === 'DEFAULT') return undefined;
  if (word === 'TRUE' || word === 'FALSE') return word === 'TRUE' ? '1' : '0';
  if (word === 'X' && scanner.peek() === "'") return fromHex(scanner.quoted());
  if (word === 'B' && scanner.peek() === "'") return fromBits(scanner.quoted());
  if (TYPES.includes(word) || word.startsWith('_')) return readOperand(scanner, depth + 1);
  if (word && scanner.take('(')) return call(scanner, word, readArguments(scanner, depth));
  // Among a function's arguments, a name may be a column's.
  if (word.startsWith('CURRENT_') || (word && depth > 0)) return unknown(scanner);
  if (next === '`' && depth > 0) {
    scanner.name();
    return unknown(scanner);
  }
  scanner.at = start;
  throw scanner.unexpected('a value');
}

function readArguments(scanner: Scanner, depth: number): Literal[] {
  if (depth >= MAX_NESTING) throw tooDeep(scanner);
  const parts: Literal[] = [];
  while (!scanner.take(')')) {
    if (scanner.keyword('USING', 'AS', 'CHARACTER', 'CHARSET')) {
      scanner.keyword('SET');
      scanner.name();
      if (scanner.take('(')) readArguments(scanner, depth + 1);
    } else if (!scanner.take(',')) parts.push(readValue(scanner, depth + 1));
  }
  return parts;
}

/** The functions that tools wrap a value in, to get its bytes through a text file. */
function call(scanner: Scanner, name: string, parts: readonly Literal[]): Literal {
  const [first, second, third] = parts;
  if (name === 'CONVERT' || name === 'CAST') return first;
  if (first === undefined || parts.includes(undefined)) return unknown(scanner);
  if (first === null || parts.includes(null)) return name === 'CONCAT' ? null : unknown(scanner);
  if (name === 'UNHEX') return fromHex(first);
  if (name === 'FROM_BASE64') return Buffer.from(first, 'base64').toString('latin1');
  if (name === 'CONCAT') return parts.join('');
  if (name === 'CHAR') return parts.map((code) => fromHex(Number(code).toString(16))).join('');
  return name === 'CONV' && second === '2' && third === '10' ? fromBits(first) : unknown(scanner);
}

const tooDeep = (scanner: Scanner): Error => scanner.fault('a value is nested too deeply.');

function unknown(scanner: Scanner): undefined {
  scanner.metUnknown = true;
  return undefined;
}

/** Tools write these for BIT columns, which hold numbers. */
const fromBits = (digits: string): string => (/^[01]{1,64}$/.test(digits) ? String(BigInt(`0b${digits}`)) : '0');

const fromHex = (digits: string): string =>
  Buffer.from(digits.length % 2 === 1 ? `0${digits}` : digits, 'hex').toString('latin1');
