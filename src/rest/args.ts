import { DateTime } from 'luxon';
import { z } from 'zod';
import type { MetaChange } from '../content/write/save-meta.js';
import type { PhpValue } from '../formats/php.js';

// A query string or a form has only text, so each of these also takes its value written out.

export const text = z.preprocess(
  (given) => (typeof given === 'number' ? String(given) : given),
  z.string().refine((value) => !value.includes('\0'), 'must not hold a NUL character'),
);

export const integerIn = (schema: z.ZodInt): z.ZodType<number> =>
  z.preprocess((given) => (typeof given === 'string' && /^[+-]?\d+$/.test(given) ? Number(given) : given), schema);

export const integer = integerIn(z.int());
export const id = integerIn(z.int().min(0));

const TRUTHS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

export const flag = z.preprocess(
  (given) =>
    typeof given === 'string' || typeof given === 'number' ? (TRUTHS.get(String(given).toLowerCase()) ?? given) : given,
  z.boolean(),
);

/** Takes `a,b`, `key[]=a&key[]=b`, `key[0]=a` or a JSON array. */
export function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.preprocess((given) => {
    if (typeof given === 'string') return given.split(/[\s,]+/).filter(Boolean);
    if (typeof given === 'number') return [given];
    const isNumbered =
      typeof given === 'object' && given !== null && Object.keys(given).every((key) => /^\d+$/.test(key));
    return isNumbered ? Object.values(given as Record<string, unknown>) : given;
  }, z.array(item));
}

export const ids = listOf(integer).default([]);

export const dateTime = z
  .string()
  .refine(
    (given) => /^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d/.test(given) && DateTime.fromISO(given.replace(' ', 'T')).isValid,
    'must be a date like 2025-03-31T14:00:00',
  )
  .meta({ format: 'date-time' });

/** A title or content: its text, or the object that a read gave, of which `raw` counts. */
export const rawText = z
  .preprocess(
    (given) => (typeof given === 'object' && given !== null ? (given as { raw?: unknown }).raw : given),
    text.optional(),
  )
  .optional();

export const openOrClosed = z.enum(['open', 'closed']).optional();

/** PHP writes an empty object as `[]`, and clients send back what they read. */
export const meta = z
  .preprocess((given) => (Array.isArray(given) && given.length === 0 ? {} : given), z.record(z.string(), z.unknown()))
  .optional();

export const metaChanges = (given: z.output<typeof meta>): MetaChange[] | undefined =>
  given && Object.entries(given).map(([key, value]) => ({ key, value: value as PhpValue }));

export const contextArg = { context: z.enum(['view', 'embed', 'edit']).default('view') };

export const listArgs = {
  ...contextArg,
  page: integerIn(z.int().min(1).max(1_000_000_000)).default(1),
  per_page: integerIn(z.int().min(1).max(100)).default(10),
  search: text.optional(),
  include: ids,
  exclude: ids,
};

export const offsetArg = { offset: id.optional() };

export const orderArg = (usual: 'asc' | 'desc'): z.ZodDefault<z.ZodEnum<{ asc: 'asc'; desc: 'desc' }>> =>
  z.enum(['asc', 'desc']).default(usual);

/** An empty list filters nothing. */
export const unlessEmpty = <Item>(list: Item[] | undefined): Item[] | undefined => (list?.length ? list : undefined);
