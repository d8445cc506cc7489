import { GraphQLError } from 'graphql';
import type { Config } from '../../config/config.js';

export type Limits = Config['limits'];

export function limitError(message: string, details: { limit: string; maximum: number; cost?: number }): GraphQLError {
  return new GraphQLError(message, {
    extensions: { ...details, code: 'LIMIT_EXCEEDED', http: { spec: true, status: 400 } },
  });
}

/** The refusal for passing one of the configured limits. `what` ends "more than 25 …". */
export const tooMany = (limits: Limits, name: keyof Limits, what: string): GraphQLError =>
  limitError(`The query has more than ${limits[name]} ${what} (limits.${name}). Split it, or ask for less.`, {
    limit: `limits.${name}`,
    maximum: limits[name],
  });
