import { matchFrom } from '../matches.js';

export type PhpValue = null | boolean | number | string | PhpValue[] | PhpRecord;
export interface PhpRecord {
  [key: string]: PhpValue;
}

const MAX_DEPTH = 256;
const HEAD = /N;|([bidrR]):([^;]{1,400});|([saOCE]):\+?(\d{1,10}):/y;
const COUNT = /:(\d{1,10}):\{/y;
const OWN_PROPERTY = { enumerable: true, writable: true, configurable: true };
const FLOATS: Readonly<Record<string, number>> = { INF: Infinity, '-INF': -Infinity, NAN: NaN };

/** Shared, since making an error for each broken value would cost more than reading it. */
const BROKEN = new Error('The value is not intact serialized PHP.');

interface Reader {
  /** One character for each byte, since PHP counts bytes. */
  readonly bytes: string;
  readonly ascii: boolean;
  at: number;
  /** What `r:` and `R:` point to, each with its size in bytes. */
  readonly slots: ({ value: PhpValue; size: number } | undefined)[];
  /** Bytes that references have repeated so far. */
  repeated: number;
}

/** The value, or undefined if the text is broken or too deep. No class is ever looked up: an object is a record. */
export function unserialize(text: string): PhpValue | undefined {
  const ascii = Buffer.byteLength(text) === text.length;
  const bytes = ascii ? text : Buffer.from(text).toString('latin1');
  const reader: Reader = { bytes, ascii, at: 0, slots: [], repeated: 0 };
  try {
    const value = readValue(reader, 0);
    return bytes.slice(reader.at).trim() === '' ? value : undefined;
  } catch (error) {
    if (error === BROKEN) return undefined;
    throw error;
  }
}

function readValue(reader: Reader, depth: number): PhpValue {
  const start = reader.at + reader.repeated;
  const head = match(reader, HEAD);
  const slot = head[1] === 'R' ? undefined : reader.slots.push(undefined) - 1;
  const value = readBody(reader, head, depth);
  if (slot !== undefined) reader.slots[slot] = { value, size: reader.at + reader.repeated - start };
  return value;
}

function readBody(reader: Reader, head: RegExpExecArray, depth: number): PhpValue {
  const argument = head[2] ?? head[4] ?? '';
  switch (head[1] ?? head[3]) {
    case 'b':
      return argument !== '0';
    case 'i':
      if (!/^[+-]?\d+$/.test(argument)) throw BROKEN;
      return Number.isSafeInteger(Number(argument)) ? Number(argument) : argument;
    case 'd':
      if (Object.hasOwn(FLOATS, argument)) return FLOATS[argument] ?? null;
      if (Number.isNaN(Number(argument))) throw BROKEN;
      return Number(argument);
    case 's':
    case 'E':
      return readText(reader, Number(argument), '"', '";');
    case 'a':
      expect(reader, '{');
      return readEntries(reader, Number(argument), depth);
    case 'O':
      readText(reader, Number(argument), '"', '"');
      return readEntries(reader, Number(match(reader, COUNT)[1]), depth);
    case 'C':
      readText(reader, Number(argument), '"', '"');
      return readText(reader, Number(match(reader, COUNT)[1]), '', '}');
    case 'r':
    case 'R':
      return follow(reader, Number(argument));
    default:
      return null;
  }
}

/** A reference to a value that is still open would be a cycle, and reads as null. */
function follow(reader: Reader, position: number): PhpValue {
  if (!(position >= 1 && position <= reader.slots.length)) throw BROKEN;
  const target = reader.slots[position - 1];
  // References to references can make a short text stand for an enormous tree, which whoever walks it would pay for.
  reader.repeated += target?.size ?? 0;
  if (reader.repeated > 10 * reader.bytes.length + 10_000) throw BROKEN;
  return target?.value ?? null;
}

function readEntries(reader: Reader, count: number, depth: number): PhpValue {
  if (depth >= MAX_DEPTH) throw BROKEN;
  const entries: [string, PhpValue][] = [];
  let isList = true;
  for (let index = 0; index < count; index++) {
    const head = match(reader, HEAD);
    if (head[1] !== 'i' && head[3] !== 's') throw BROKEN;
    const key = readBody(reader, head, depth) as string | number;
    isList &&= key === index;
    entries.push([String(key), readValue(reader, depth + 1)]);
  }
  expect(reader, '}');
  return isList ? entries.map(([, value]) => value) : orderedRecord(entries);
}

/** JavaScript lists whole-number keys first and in rising order. Where PHP's order differs, a proxy keeps it. */
export function orderedRecord(entries: readonly (readonly [string, PhpValue])[]): PhpRecord {
  const record: PhpRecord = {};
  let hasNumbers = false;
  for (const [key, value] of entries) {
    if (key === '__proto__') Object.defineProperty(record, key, { value, ...OWN_PROPERTY });
    else record[key] = value;
    hasNumbers ||= key < ':';
  }
  if (!hasNumbers || Object.keys(record).every((key, index) => key === entries[index]?.[0])) return record;
  const order = entries.map(([key]) => key);
  return new Proxy(record, {
    ownKeys: (target) => [
      ...new Set([...order.filter((key) => Object.hasOwn(target, key)), ...Reflect.ownKeys(target)]),
    ],
  });
}

function readText(reader: Reader, length: number, opening: string, closing: string): string {
  expect(reader, opening);
  const bytes = reader.bytes.slice(reader.at, (reader.at += length));
  expect(reader, closing);
  return reader.ascii ? bytes : Buffer.from(bytes, 'latin1').toString();
}

function expect(reader: Reader, text: string): void {
  if (!reader.bytes.startsWith(text, reader.at)) throw BROKEN;
  reader.at += text.length;
}

function match(reader: Reader, pattern: RegExp): RegExpExecArray {
  const found = matchFrom(pattern, reader.bytes, reader.at);
  if (!found) throw BROKEN;
  reader.at = pattern.lastIndex;
  return found;
}
