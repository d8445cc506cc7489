import { serialize } from './php/serialize.js';
import { orderedRecord, unserialize, type PhpRecord, type PhpValue } from './php/unserialize.js';

export { serialize, type PhpRecord, type PhpValue };

const LOOKS_SERIALIZED = /^(?:N;$|[aOCEs]:\d+:|[bid]:[^;]*;$)/;

/**
 * What a meta or option text means: its PHP value if it is serialized and intact, otherwise the text itself.
 * An object is a record, and an integer too large for a number is text.
 */
export function decodeStored(text: string): PhpValue {
  const value = LOOKS_SERIALIZED.test(text) ? unserialize(text) : undefined;
  return value === undefined ? text : value;
}

export const isIntactSerialized = (text: string): boolean => unserialize(text) !== undefined;

/** The text that WordPress would store for a meta or option value. */
export function encodeStored(value: PhpValue): string {
  if (value === null || value === false) return '';
  if (value === true) return '1';
  return typeof value === 'object' ? serialize(value) : String(value);
}

/** A PHP array by key, whether its keys are names or positions. Anything else is an empty one. */
export function asRecord(value: PhpValue | undefined): PhpRecord {
  return typeof value === 'object' && value !== null ? orderedRecord(Object.entries(value)) : {};
}

/** The values of a PHP array. Anything else has none. */
export const asList = (value: PhpValue | undefined): PhpValue[] =>
  typeof value === 'object' && value !== null ? Object.values(value) : [];

/** A scalar as text. An array or a missing value is the empty text. */
export const asText = (value: PhpValue | undefined): string =>
  value === undefined || typeof value === 'object' ? '' : encodeStored(value);

/** The whole number that a scalar starts with, or 0. */
export const asInteger = (value: PhpValue | undefined): number => Number.parseInt(asText(value), 10) || 0;
