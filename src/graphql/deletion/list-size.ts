import { badInput, PressgateError } from '../../errors.js';

const MOST = 1000;

export const FIRST = { defaultValue: 100, description: 'How many to take, up to 1,000.' } as const;
export const OFFSET = { description: 'How many to skip.' } as const;

/** The part of a list that `first` and `offset` ask for. */
export function listSize(args: { first?: number | null; offset?: number | null }): { limit: number; offset: number } {
  const [limit, offset] = [args.first ?? FIRST.defaultValue, args.offset ?? 0];
  if (limit < 0 || offset < 0) throw badInput('"first" and "offset" must not be negative.');
  if (limit > MOST)
    throw new PressgateError('LIMIT_EXCEEDED', `"first" can be at most ${MOST}. Ask for the rest page by page.`);
  return { limit, offset };
}
