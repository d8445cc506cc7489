import type { PhpValue } from './unserialize.js';

const WHOLE_NUMBER = /^(?:0|-?[1-9]\d{0,17})$/;

/** What PHP's `serialize` gives. A record is written as an array, without the members that are undefined. */
export function serialize(value: PhpValue): string {
  if (value === null) return 'N;';
  if (typeof value === 'boolean') return `b:${Number(value)};`;
  if (typeof value === 'string') return `s:${Buffer.byteLength(value)}:"${value}";`;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? `i:${value};` : `d:${floatText(value)};`;
  const entries = Object.entries<PhpValue | undefined>(value as Record<string, PhpValue>).flatMap(([key, member]) =>
    member === undefined ? [] : [(WHOLE_NUMBER.test(key) ? `i:${key};` : serialize(key)) + serialize(member)],
  );
  return `a:${entries.length}:{${entries.join('')}}`;
}

function floatText(value: number): string {
  if (Number.isFinite(value))
    return String(value)
      .replace(/^(-?\d)e/, '$1.0e')
      .toUpperCase();
  return Number.isNaN(value) ? 'NAN' : value > 0 ? 'INF' : '-INF';
}
