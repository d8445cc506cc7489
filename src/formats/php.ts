import { serialize, unserialize } from 'php-serialize';

export type PhpValue = null | boolean | number | string | PhpValue[] | PhpRecord;
export interface PhpRecord {
  [key: string]: PhpValue;
}

const LOOKS_SERIALIZED = /^(?:N;$|[aOCs]:\d+:|[bid]:[^;]*;$)/;

/** What a meta or option text means: its PHP value if it is serialized and intact, otherwise the text itself. */
export function decodeStored(text: string): PhpValue {
  if (!LOOKS_SERIALIZED.test(text)) return text;
  try {
    return unserialize(text, {}, { strict: false }) as PhpValue;
  } catch {
    return text;
  }
}

/** The text that WordPress would store for a meta or option value. */
export function encodeStored(value: PhpValue): string {
  if (value === null || value === false) return '';
  if (value === true) return '1';
  return typeof value === 'object' ? serialize(value) : String(value);
}

/** A PHP array by key, whether its keys are names or positions. Anything else is an empty one. */
export function asRecord(value: PhpValue | undefined): PhpRecord {
  return typeof value === 'object' && value !== null ? { ...(value as PhpRecord) } : {};
}

/** The values of a PHP array. Anything else has none. */
export const asList = (value: PhpValue | undefined): PhpValue[] => Object.values(asRecord(value));

/** A scalar as text. An array or a missing value is the empty text. */
export const asText = (value: PhpValue | undefined): string =>
  value === undefined || typeof value === 'object' ? '' : encodeStored(value);

/** The whole number that a scalar starts with, or 0. */
export const asInteger = (value: PhpValue | undefined): number => Number.parseInt(asText(value), 10) || 0;
