import { badInput } from '../errors.js';
import type { Sort } from './compile/sort.js';
import type { SortKey } from './tree.js';

/** A place in an order: the values that a post was sorted by, its ID last. */
export type Place = readonly (string | null)[];

interface Cursor {
  readonly order: string;
  /** A random order keeps its seed from page to page. */
  readonly seed: number;
  readonly place: Place;
}

const FOREIGN =
  'The cursor does not belong to this list, or to this order. Use one that a page of the same query gave.';

/** What a cursor has to agree on with the query that it is used in. */
const orderOf = (keys: readonly SortKey[]): string =>
  keys.map((key) => `${key.descending ? '-' : ''}${key.by === 'column' ? key.column : key.by}`).join();

/** Makes the cursors of one order. The places come from PostgreSQL as JSON. */
export function cursorWriter(keys: readonly SortKey[]): (place: string) => string {
  const seed = keys.find((key) => key.by === 'random')?.seed ?? 0;
  const head = `["${orderOf(keys)}",${seed},`;
  return (place) => Buffer.from(`${head}${place}]`).toString('base64url');
}

export function readCursor(text: string, keys: readonly SortKey[]): Cursor {
  let parts: unknown;
  try {
    parts = JSON.parse(Buffer.from(text, 'base64url').toString());
  } catch {
    throw badInput(FOREIGN);
  }
  const [order, seed, place] = Array.isArray(parts) ? (parts as unknown[]) : [];
  if (order !== orderOf(keys) || !Number.isSafeInteger(seed) || !Array.isArray(place)) throw badInput(FOREIGN);
  return { order, seed: seed as number, place: place as Place };
}

export const withSeed = (keys: readonly SortKey[], seed: number): SortKey[] =>
  keys.map((key) => (key.by === 'random' && key.chosen ? { ...key, seed } : key));

const FITS: Record<Sort['type'], (value: string) => boolean> = {
  text: (value) => !value.includes('\0'),
  bigint: (value) => /^-?\d{1,19}$/.test(value) && BigInt.asIntN(64, BigInt(value)) === BigInt(value),
  numeric: (value) => /^-?\d{1,250}(\.\d{1,250})?(e[-+]\d{1,3})?$/.test(value),
  timestamp: (value) =>
    /^(?!0000)\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d{1,6})?$/.test(value) &&
    new Date(`${value}Z`).getUTCDate() === Number(value.slice(8, 10)),
};

export function checkPlace(place: readonly unknown[], sorts: readonly Sort[]): void {
  const fits = ({ type, nullable }: Sort, index: number): boolean => {
    const value = place[index];
    return value === null ? nullable : typeof value === 'string' && FITS[type](value);
  };
  if (place.length !== sorts.length || !sorts.every(fits)) throw badInput(FOREIGN);
}
