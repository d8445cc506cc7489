import type { Scanner } from './scanner.js';

const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const HEX_DIGITS = /[\da-f]*/iy;
const MAX_NESTING = 8;

/** A value's bytes, one character each. Undefined stands for the column's default. */
export type Literal = string | null | undefined;

export function readTuple(scanner: Scanner): Literal[] {
  const values: Literal[] = [];
  scanner.expect('(');
  if (scanner.take(')')) return values;
  do values.push(readLiteral(scanner));
  while (scanner.take(','));
  if (!scanner.take(')')) throw scanner.unexpected('"," or ")" after a value');
  return values;
}

export function readLiteral(scanner: Scanner, depth = 0): Literal {
  const next = scanner.peek();
  if (next === "'" || next === '"') return scanner.quoted();
  if (next === '0' && scanner.take('0x')) return fromHex(scanner.match(HEX_DIGITS) ?? '');
  const number = scanner.match(NUMBER);
  if (number !== undefined) return number;

  const start = scanner.at;
  const word = depth < MAX_NESTING ? scanner.word()?.toUpperCase() : undefined;
  if (word === 'NULL') return null;
  if (word === 'DEFAULT') return undefined;
  if (word === 'TRUE' || word === 'FALSE') return word === 'TRUE' ? '1' : '0';
  if (word === 'X' && scanner.peek() === "'") return fromHex(scanner.quoted());
  if (word === 'B' && scanner.peek() === "'") return String(Number.parseInt(scanner.quoted(), 2) || 0);
  if (word === 'N' || word === 'BINARY' || word?.startsWith('_')) return readLiteral(scanner, depth + 1);
  if (word && scanner.take('(')) return readCall(scanner, word, depth);
  scanner.at = start;
  throw scanner.unexpected('a value');
}

/** Tools wrap binary and spatial values in a function. One that needs a server, such as NOW(), gives the default. */
function readCall(scanner: Scanner, name: string, depth: number): Literal {
  const parts: Literal[] = [];
  while (!scanner.take(')')) {
    if (scanner.keyword('USING', 'AS')) scanner.name();
    else if (!scanner.take(',')) parts.push(readLiteral(scanner, depth + 1));
  }
  const [first] = parts;
  if (typeof first !== 'string') return first;
  if (name === 'UNHEX') return fromHex(first);
  if (name === 'FROM_BASE64') return Buffer.from(first, 'base64').toString('latin1');
  return name === 'CONCAT' ? parts.join('') : first;
}

const fromHex = (digits: string): string =>
  Buffer.from(digits.length % 2 === 1 ? `0${digits}` : digits, 'hex').toString('latin1');
