// Arguments are written for PHP, so they are read with its loose typing. Lists and objects are both its arrays.

export type Args = Readonly<Record<string, unknown>>;

export const isArray = (value: unknown): value is Args => typeof value === 'object' && value !== null;

export const isSet = (value: unknown): boolean => value !== undefined && value !== null;

export const isFilled = (value: unknown): boolean =>
  isArray(value) ? Object.keys(value).length > 0 : Boolean(value) && value !== '0';

export const isNumeric = (value: unknown): boolean =>
  typeof value === 'number' ||
  (typeof value === 'string' && /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(value.trim()));

export function toText(value: unknown): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' ? String(value) : value === true ? '1' : '';
}

export function toInt(value: unknown): number {
  const number = isArray(value) ? Number(isFilled(value)) : Math.trunc(Number.parseFloat(toText(value))) || 0;
  return Math.max(-Number.MAX_SAFE_INTEGER, Math.min(number, Number.MAX_SAFE_INTEGER));
}

export const toAbsInt = (value: unknown): number => Math.abs(toInt(value));

export const toList = (value: unknown): unknown[] =>
  isArray(value) ? Object.values(value) : isSet(value) ? [value] : [];

export const unique = <Item>(items: readonly Item[]): Item[] => [...new Set(items)];

export const toIds = (value: unknown): number[] => unique(toList(value).map(toAbsInt));

/** IDs with signs, as `cat` and `author` take them: `'3,-7'`. */
export const toSignedIds = (value: unknown): number[] =>
  unique(
    toList(value)
      .map(toText)
      .join(',')
      .replace(/[^\d,-]/g, '')
      .split(',')
      .map(toInt),
  );

export const trim = (text: string): string => trimOf(text, ' \t\n\r\v');

export function trimOf(text: string, characters: string): string {
  let [start, end] = [0, text.length];
  while (start < end && characters.includes(text.charAt(start))) start++;
  while (end > start && characters.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

export const stripSlashes = (text: string): string => text.replace(/\\([^]?)/g, '$1');

export const lastSegment = (path: string): string => trimOf(path, '/').split('/').at(-1) ?? '';

/** The member of a list that a value is, if any. */
export const among = <Known extends string>(known: readonly Known[], value: unknown): Known | undefined =>
  known.find((candidate) => candidate === value);
