import { z } from 'zod';
import { didYouMean } from '../formats/suggest.js';

const NOUNS: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  int: 'a whole number',
  number: 'a number',
  object: 'an object',
  record: 'an object',
  string: 'a string',
};

/** Parses settings that a person wrote. Each problem starts with its place, and never repeats a value, which may be secret. */
export function parseSettings<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  refuse: (problems: string[]) => Error,
): z.output<Schema> {
  const result = schema.safeParse(input, { error: inPlainWords });
  if (result.success) return result.data;
  throw refuse(result.error.issues.map(({ path, message }) => [path.join('.'), message].filter(Boolean).join(': ')));
}

function inPlainWords(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return issue.input === undefined ? 'is missing' : `must be ${NOUNS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map((value) => JSON.stringify(value)).join(', ')}`;
    case 'too_small':
      return issue.origin === 'number'
        ? `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`
        : undefined;
    case 'too_big':
      return issue.origin === 'number'
        ? `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`
        : undefined;
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      const hintFor = (key: string): string => didYouMean(key, known) || ` The keys here are ${known.join(', ')}.`;
      return issue.keys.map((key) => `Unknown key "${key}".${hintFor(key)}`).join(' ');
    }
    default:
      return undefined;
  }
}
